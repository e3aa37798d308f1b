namespace SweepCluster.Engine.Scheduling;

/// <summary>Decides how large a batch is.</summary>
internal sealed record BatchSizer(TimeSpan BatchTime, int BatchesPerSecond)
{
    /// <summary>Near the end batches shrink, so that all threads finish together, but only to this share.</summary>
    private const double SmallestShare = 1.0 / 8;

    /// <summary>
    /// How long a batch should take, so that the coordinator's load is bounded however many threads work.
    /// </summary>
    public TimeSpan TargetFor(int threads) =>
        TimeSpan.FromSeconds(Math.Max(BatchTime.TotalSeconds, (double)threads / BatchesPerSecond));

    /// <param name="rate">Trials a second on one thread of this worker; 0 if nothing is known yet.</param>
    /// <param name="lanes">Fewer trials than these would take no less time.</param>
    public long TrialsFor(double rate, int lanes, long waiting, int threads)
    {
        var full = rate * TargetFor(threads).TotalSeconds;
        var trials = (long)Math.Clamp(waiting / (2.0 * threads), full * SmallestShare, full);
        return Math.Max(lanes, trials - trials % lanes);
    }
}
