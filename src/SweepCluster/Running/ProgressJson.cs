using System.Text.Json.Nodes;
using SweepCluster.Campaigns;
using SweepCluster.Results;

namespace SweepCluster.Running;

/// <summary>The counts that `run`, `status` and the dashboard all report.</summary>
internal static class ProgressJson
{
    public static JsonObject Of(Plan plan, string state, Progress progress) =>
        new()
        {
            ["name"] = plan.Name,
            ["state"] = state,
            ["points"] = progress.Points,
            ["trials"] = progress.Trials,
            ["trials_done"] = progress.Done,
            ["trials_failed"] = progress.Failed,
            ["skipped"] = plan.Grid.InvalidCount,
            ["left_out"] = plan.Grid.LeftOutCount,
        };
}
