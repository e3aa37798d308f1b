using SweepCluster.Engine.Messages;
using SweepCluster.Results;

namespace SweepCluster.Engine;

/// <summary>A run at one moment. It counts only what is in the journal.</summary>
/// <param name="TrialsRun">How many of the trials done this run has added.</param>
internal sealed record RunStatus(Progress Progress, long TrialsRun, WorkerStatus[] Workers);

/// <param name="Rate">Trials a second, over the last few seconds.</param>
internal sealed record WorkerStatus(Machine Machine, long Trials, double Rate, DateTimeOffset LastSeen);

internal enum Ending
{
    Complete,
    Interrupted,

    /// <summary>The first trials all failed.</summary>
    FirstTrialsFailed,
}
