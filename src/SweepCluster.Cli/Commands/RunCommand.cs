using System.CommandLine;
using SweepCluster.Cli.Running;
using SweepCluster.Engine;

namespace SweepCluster.Cli.Commands;

internal sealed class RunCommand : Subcommand
{
    public RunCommand()
        : base(
            "run",
            "Run what the store lacks, then write tables, figures and a report. The same command resumes.",
            "run campaigns/cost.toml",
            "run cost.toml --set epsilon=0.02 --set ensemble.replicates=1000 --out results/quick",
            "run cost.toml --listen lab1:7400 --ssh lab2,lab3"
        ) => AddAll([CampaignOptions.File, CampaignOptions.Out, CampaignOptions.Set, .. RunOptions.All, AsJson]);

    protected override async Task<int> Execute(ParseResult parsed)
    {
        using var signals = new StopSignals(CampaignRunner.HowToResume);
        var campaign = CampaignOptions.Read(parsed);
        var folder = CampaignOptions.Folder(parsed, campaign.Plan.Name);
        await using var runner = new CampaignRunner(new RunOptions(parsed), folder, signals.Token);
        var summary = await runner.Run(campaign, folder, CampaignOptions.Reproduction(campaign));
        if (summary.Ending != Ending.Interrupted)
            await runner.DismissWorkers();

        if (parsed.GetValue(AsJson))
            Terminal.Print(summary.ToJson());
        else
            summary.Print();

        Terminal.Out.Flush();
        return summary.Ending == Ending.Interrupted ? signals.Finish()
            : summary.Status.Progress.Failed > 0 ? ExitCode.Failed
            : ExitCode.Done;
    }
}
