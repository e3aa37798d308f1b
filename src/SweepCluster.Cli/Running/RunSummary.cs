using System.Text.Json.Nodes;
using SweepCluster.Campaigns;
using SweepCluster.Engine;
using SweepCluster.OwnModels;
using SweepCluster.Reports;
using SweepCluster.Results;
using SweepCluster.Running;
using SweepCluster.Statistics;
using SweepCluster.Tables;
using SweepCluster.Trials;

namespace SweepCluster.Cli.Running;

/// <summary>What a run says when it ends.</summary>
/// <param name="Outputs">Null if it was interrupted, and so wrote none.</param>
internal sealed record RunSummary(
    Campaign Campaign,
    string Folder,
    Ending Ending,
    RunStatus Status,
    TimeSpan Took,
    Outputs? Outputs
)
{
    private const int MaxListed = 8;

    private Plan Plan => Campaign.Plan;
    private long Reused => Status.Progress.Done - Status.TrialsRun;

    /// <summary>What `run` and `status` both report.</summary>
    public static JsonObject Counts(Plan plan, string state, Progress progress) =>
        new()
        {
            ["name"] = plan.Name,
            ["state"] = state,
            ["points"] = progress.Points,
            ["trials"] = progress.Trials,
            ["trials_done"] = progress.Done,
            ["trials_failed"] = progress.Failed,
            ["skipped"] = plan.Grid.SkippedCount,
        };

    public static void PrintFailures(TrialTables trials) =>
        Terminal.Print(
            trials
                .Reasons(3)
                .Select(failure => new[] { $"{Wording.Thousands(failure.Trials)} failed:", failure.Reason })
        );

    public JsonObject ToJson()
    {
        var json = Counts(Plan, Ending == Ending.Complete ? "complete" : "interrupted", Status.Progress);
        json["trials_run"] = Status.TrialsRun;
        json["trials_reused"] = Reused;
        json["seconds"] = Math.Round(Took.TotalSeconds, 3);
        json["folder"] = Folder;
        json["files"] = Json.List(Outputs?.Written ?? []);
        json["fits"] = Json.Of(Fits.ToTable(Plan, Outputs?.FigureData.Fits ?? []));
        json["workers"] = Json.List(Status.Workers.Select(WorkerTable.ToJson));
        Warn();
        return json;
    }

    public void Print()
    {
        var progress = Status.Progress;
        var done = Ending == Ending.Complete ? "complete" : $"stopped after {Wording.Thousands(progress.Done)} trials";
        Terminal.Print(
            $"{Plan.Name}: {done}. {Wording.Count(progress.Points, "point")}, "
                + $"{Wording.Count(progress.Trials, "trial")} "
                + $"({Wording.Thousands(Status.TrialsRun)} run, {Wording.Thousands(Reused)} reused, "
                + $"{Wording.Thousands(progress.Failed)} failed) in {Durations.Format(Took.TotalSeconds)}"
        );
        if (Outputs is null)
            return;

        if (Plan.Grid.SkippedCount is > 0 and var skipped)
            Terminal.Print($"  {Wording.Count(skipped, "invalid combination")} skipped");
        if (progress.Failed > 0)
            PrintFailures(Outputs.Trials);

        var summary = Outputs
            .FigureData.Fits.Select(Describe)
            .Concat(Outputs.FigureData.ResultSummary.Transitions.Select(Describe))
            .ToList();
        foreach (
            var line in summary.Count > MaxListed
                ? [.. summary.Take(MaxListed), $"… and {summary.Count - MaxListed} more"]
                : summary
        )
            Terminal.Print("  " + line);

        var files = Outputs
            .Written.Where(file => Path.GetExtension(file) is not (".svg" or ".pdf"))
            .Select(file => file.Replace(".png", ".{svg,pdf,png}"));
        Terminal.Print($"Written to {Folder}:");
        Terminal.Print(files.Select(file => new[] { file }));
        Terminal.Out.Flush();
        Warn();
    }

    private static string WithError(double value, double error) =>
        Numbers.Brief(value, 5) + (double.IsFinite(error) ? $" ± {Numbers.Brief(error, 2)}" : "");

    private string Where(Value[] values, int[] axes) => axes.Length > 0 ? $" at {Plan.Describe(values, axes)}" : "";

    private string Describe(Fit fit) =>
        $"fit {fit.Spec.Name}{Where(fit.Values, fit.Others)}: "
        + (
            double.IsNaN(fit.Line.Beta)
                ? "too few points"
                : $"alpha = {WithError(fit.Line.Alpha, fit.Line.AlphaError)}, "
                    + $"beta = {WithError(fit.Line.Beta, fit.Line.BetaError)} "
                    + $"({(fit.Line.Law == Law.Power ? "power law" : "linear")}, {fit.Line.Points} points)"
        );

    private string Describe(Transition found) =>
        $"{Plan.Refine!.Measure} jumps by {Numbers.Brief(found.Jump, 3)} between "
        + $"{Plan.NameOf(Plan.Refine.Column)} = {Value.Of(found.From)} and {Value.Of(found.To)}"
        + Where(found.Near.Values, Plan.AxesBeside(Plan.Refine.Column));

    private void Warn()
    {
        if (Outputs is null)
            return;

        var progress = Status.Progress;
        foreach (var measure in progress.Done > progress.Failed ? Outputs.Unreported : [])
            Terminal.Note(
                "warning: the campaign names an "
                    + Wording.Unknown("measure", measure, Outputs.FigureData.ResultSummary.Measures)
            );

        if (progress.Failed == 0)
            return;

        if (Ending == Ending.FirstTrialsFailed)
            Terminal.Error($"the first {Wording.Count(progress.Failed, "trial")} all failed, so the run stopped early");
        if (Plan.TrialSpec.Model is ProgramSource && Outputs.Trials.FailedSegments().First() is var (cell, segment))
        {
            var trial = new TrialMaker(Campaign.Model, Plan.TrialSpec).Make(cell.Values, segment.From);
            Terminal.Note($"To try a failed trial by hand, in {Campaign.Source.Folder}:");
            Terminal.Note("  " + ((ProgramModel)Campaign.Model).ByHand(trial));
        }

        Terminal.Note($"{Path.Combine(Folder, "failures.csv")} lists the failures; --retry-failed runs them again.");
    }
}
