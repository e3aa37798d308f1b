using System.CommandLine;
using System.Text.Json.Nodes;
using SweepCluster.Reports;
using SweepCluster.Reports.Traces;
using SweepCluster.Tables;
using SweepCluster.Trials;

namespace SweepCluster.Cli.Commands;

internal sealed class TraceCommand : Subcommand
{
    private readonly Option<long> _replicate = new("--replicate")
    {
        HelpName = "N",
        Description = "Which trial of the point [default: 0]",
    };
    private readonly Option<long?> _every = new("--every")
    {
        HelpName = "K",
        Description = "Write every K-th step [default: 1]",
    };

    public TraceCommand()
        : base(
            "trace",
            "Replay one trial of a built-in model exactly, as trace.csv and a figure.",
            "trace campaigns/cost.toml --set c=0.3 --replicate 7"
        ) => AddAll(CampaignOptions.File, CampaignOptions.Set, _replicate, _every, CampaignOptions.Out, AsJson);

    protected override Task<int> Execute(ParseResult parsed)
    {
        var campaign = CampaignOptions.Read(parsed);
        var (plan, replicate, every) = (campaign.Plan, parsed.GetValue(_replicate), parsed.GetValue(_every) ?? 1);
        if (replicate is < 0 or >= Limits.Trials || every < 1)
            throw new InputException("--replicate counts from 0, and --every from 1");
        if (campaign.Model is not ITraceable model)
            throw new InputException("only built-in models can be traced; yours reports just its result");
        if (plan.Grid.Cells().Skip(1).Any())
        {
            var open = plan.Grid.Dimensions.Where(axis => axis.Length > 1).SelectMany(axis => axis.Columns);
            var settings = open.Select(column =>
                "--set " + Wording.ForShell($"{plan.NameOf(column)}={plan.Grid.ValuesOf(column).First()}")
            );
            throw new InputException($"a trace is of one point, so choose one, as with {string.Join(' ', settings)}");
        }

        var folder = CampaignOptions.Folder(parsed, plan.Name);
        var trial = new TrialMaker(campaign.Model, plan.TrialSpec).Make(plan.Grid.Cells().First(), replicate);
        TraceFile? trace = null;
        Files.Replace(Path.Combine(folder, "trace.csv"), stream =>
        {
            using var csv = new Csv(stream);
            if (trial.Failure is null)
                model.Trace(trial, trace = new TraceFile(csv, every));
            new DerivedMeasures(plan.TrialSpec.Measures, campaign.Model).AddTo(trial);
            if (trial.Failure is not null)
                throw new SweepException($"the trial fails: {trial.Failure}");
        });
        string[] files =
        [
            "trace.csv",
            .. trace!
                .Figures.SelectMany(figure => figure.Save(Path.Combine(folder, "figures")))
                .Select(file => $"figures/{file}"),
        ];
        if (parsed.GetValue(AsJson))
        {
            var measures = Json.Object(trial.Reports.Select(report => (report.Name, Json.Of(report.Value))));
            Terminal.Print(
                new JsonObject
                {
                    ["replicate"] = replicate,
                    ["seed"] = trial.Seed,
                    ["steps"] = trace.Steps,
                    ["measures"] = measures,
                    ["files"] = Json.List(files),
                }
            );
        }
        else
        {
            Terminal.Print($"{plan.Name}, replicate {replicate}: {Wording.Count(trace.Steps, "step")}");
            Terminal.Print(
                trial.Reports.Select(report =>
                    new[] { report.Name, double.IsFinite(report.Value) ? Numbers.Format(report.Value) : "missing" }
                )
            );
            Terminal.Print($"Written to {folder}: {string.Join(", ", files)}");
        }

        return Task.FromResult(ExitCode.Done);
    }
}
