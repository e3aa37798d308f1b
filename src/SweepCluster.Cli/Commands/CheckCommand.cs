using System.CommandLine;
using System.Text.Json.Nodes;
using SweepCluster.Engine.Storage;
using SweepCluster.Reports;
using SweepCluster.Results;
using SweepCluster.Trials;

namespace SweepCluster.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    public CheckCommand()
        : base(
            "check",
            "Validate a campaign, count its trials, and time a few of them. Writes nothing.",
            "check campaigns/cost.toml --set ensemble.replicates=1e6"
        ) =>
        AddAll(
            CampaignOptions.File,
            CampaignOptions.Out,
            CampaignOptions.Set,
            RunFlags.ThreadsOption,
            RunFlags.StoreOption,
            AsJson
        );

    protected override Task<int> Execute(ParseResult parsed)
    {
        var campaign = CampaignOptions.Read(parsed);
        var (plan, threads) = (campaign.Plan, RunFlags.ReadThreads(parsed, least: 1));
        using var store = StoreLocator.Find(
            CampaignOptions.Folder(parsed, plan.Name),
            parsed.GetValue(RunFlags.StoreOption),
            plan.Name
        );
        var resultSet = store is null ? new ResultSet() : new JournalReader(store).Read().ResultSet;
        resultSet.Adopt(plan);
        var round = Round.Next(resultSet);
        var (progress, estimate) = (round.Progress, TimeEstimate.Of(campaign, round, threads));
        if (parsed.GetValue(AsJson))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["name"] = plan.Name,
                    ["points"] = progress.Points,
                    ["trials"] = progress.Trials,
                    ["trials_done"] = progress.Done,
                    ["skipped"] = plan.Grid.SkippedCount,
                    ["estimated_seconds"] = Json.Of(estimate.Seconds is { } seconds ? Numbers.Round(seconds, 2) : null),
                }
            );
        }
        else
        {
            Terminal.Print(
                $"{plan.Name}: valid. {Wording.Count(progress.Points, "point")}, "
                    + $"{Wording.Count(progress.Trials, "trial")}, {Wording.Thousands(progress.Done)} stored already"
            );
            if (plan.Grid.SkippedCount is > 0 and var skipped)
                Terminal.Print($"  {Wording.Count(skipped, "invalid combination")} skipped");
            if (plan.Refine is not null || plan.Ensemble.Targets.Length > 0)
                Terminal.Print($"  {(plan.Refine is null ? "target_se" : "[refine]")} adds more as results come in");
            if (!progress.IsComplete)
                Terminal.Print(
                    "  "
                        + (
                            estimate.Seconds is { } time
                                ? $"about {Durations.Format(Math.Max(1, time))} on "
                                    + $"{Wording.Count(threads, "thread")} here"
                                : "no estimate of the time"
                        )
                );
        }

        Terminal.Out.Flush();
        if (estimate.Trouble is { } trouble)
            Terminal.Note($"warning: {trouble}");

        return Task.FromResult(ExitCode.Done);
    }
}
