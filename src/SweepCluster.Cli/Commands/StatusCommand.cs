using System.CommandLine;
using System.Text.Json.Nodes;
using SweepCluster.Cli.Display;
using SweepCluster.Engine.Storage;
using SweepCluster.Reports;
using SweepCluster.Results;
using SweepCluster.Running;
using SweepCluster.Tables;

namespace SweepCluster.Cli.Commands;

internal sealed class StatusCommand : Subcommand
{
    public StatusCommand()
        : base("status", "Show progress, failures and workers. Safe while the campaign runs.", "status results/cost") =>
        AddAll(Folder, RunFlags.StoreOption, AsJson);

    public static Argument<string> Folder { get; } = new("DIR") { Description = "The results folder" };

    protected override Task<int> Execute(ParseResult parsed)
    {
        var (store, history) = StoreLocator.Read(
            parsed.GetRequiredValue(Folder),
            parsed.GetValue(RunFlags.StoreOption)
        );
        using var closing = store;
        var (plan, progress, workers) = (
            history.ResultSet.Plan!,
            new PointReader(history.ResultSet).Progress(),
            store.ReadWorkers()
        );
        var state =
            progress.IsComplete ? "complete"
            : workers is null ? "interrupted"
            : "running";
        var trials = new TrialTables(history.ResultSet);
        if (parsed.GetValue(AsJson))
        {
            var json = ProgressJson.Of(plan, state, progress);
            var reasons = progress.Failed > 0 ? trials.Reasons(20) : [];
            json["failures"] = Json.List(
                reasons.Select(failure => new JsonObject { ["reason"] = failure.Reason, ["trials"] = failure.Trials })
            );
            json["workers"] = Json.List((workers ?? []).Select(WorkerTable.ToJson));
            Terminal.Print(json);
            return Task.FromResult(ExitCode.Done);
        }

        Terminal.Print(
            $"{plan.Name}: {state}. {Wording.Count(progress.Points, "point")}, {Wording.Thousands(progress.Done)} of "
                + $"{Wording.Count(progress.Trials, "trial")} done ({100 * progress.Done / progress.Trials}%), "
                + $"{Wording.Thousands(progress.Failed)} failed"
        );
        if (progress.Failed > 0)
            RunSummary.PrintFailures(trials);
        if (workers is [_, ..])
            Terminal.Print(workers.Select(WorkerTable.Row).Prepend(WorkerTable.Header));
        if (state == "interrupted")
            Terminal.Print("Run the same command again to resume.");

        return Task.FromResult(ExitCode.Done);
    }
}
