using SweepCluster.Engine.Messages;

namespace SweepCluster.Engine.Scheduling;

/// <summary>What a coordinator knows of a worker beyond its batches.</summary>
internal sealed class KnownWorker<TRoute>(Pull first, TRoute route, TimeSpan joined)
{
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(10);

    private readonly Queue<(TimeSpan At, long Trials)> _counts = new([(joined, 0)]);
    private long _trials;

    public long Id => first.Worker;

    public Machine Machine => first.Machine;

    public string Job => first.Job;

    /// <summary>Its present connection.</summary>
    public TRoute Route { get; set; } = route;

    public TimeSpan Heard { get; set; } = joined;

    /// <summary>When its process seemed to end; null unless it did.</summary>
    public TimeSpan? Ended { get; set; }

    /// <summary>If it is lost: until when its batches wait for its return.</summary>
    public TimeSpan? HeldUntil { get; set; }

    public void Count(long trials, TimeSpan now)
    {
        _counts.Enqueue((now, _trials += trials));
        while (_counts.Count > 2 && now - _counts.Peek().At > RateWindow)
            _counts.Dequeue();
    }

    public WorkerStatus StatusAt(TimeSpan now)
    {
        var (since, before) = _counts.Peek();
        return new WorkerStatus(
            Machine,
            _trials,
            (_trials - before) / Math.Max((now - since).TotalSeconds, 1e-3),
            DateTimeOffset.UtcNow - (now - Heard)
        )
        {
            Job = Job,
        };
    }
}
