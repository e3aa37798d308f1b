using Akka.Actor;
using SweepCluster.Engine.Messages;

namespace SweepCluster.Engine.Actors;

/// <summary>
/// What a coordinator knows of its workers beyond their batches: who they are, and how they are doing.
/// </summary>
internal sealed class WorkerRegistry
{
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(10);

    private readonly OrderedDictionary<IActorRef, Entry> _entries = [];

    public IEnumerable<IActorRef> Workers => _entries.Keys;

    public Machine? this[IActorRef worker] => _entries.GetValueOrDefault(worker)?.Machine;

    public void Add(IActorRef worker, Machine machine, TimeSpan now) =>
        _entries.TryAdd(worker, new Entry(machine, now));

    public void Remove(IActorRef worker) => _entries.Remove(worker);

    public void Heard(IActorRef worker, TimeSpan now, long trials = 0)
    {
        var entry = _entries[worker];
        (entry.Heard, entry.Trials) = (now, entry.Trials + trials);
        if (trials == 0)
            return;

        entry.Counts.Enqueue((now, entry.Trials));
        while (entry.Counts.Count > 2 && now - entry.Counts.Peek().At > RateWindow)
            entry.Counts.Dequeue();
    }

    public List<IActorRef> SilentSince(TimeSpan time) =>
        [.. _entries.Where(e => e.Value.Heard < time).Select(e => e.Key)];

    public WorkerStatus[] Statuses(TimeSpan now) =>
        [
            .. _entries.Values.Select(entry =>
            {
                var (since, before) = entry.Counts.Peek();
                var rate = (entry.Trials - before) / Math.Max((now - since).TotalSeconds, 1e-3);
                return new WorkerStatus(entry.Machine, entry.Trials, rate, DateTimeOffset.UtcNow - (now - entry.Heard));
            }),
        ];

    private sealed class Entry(Machine machine, TimeSpan joined)
    {
        public Machine Machine => machine;
        public TimeSpan Heard { get; set; } = joined;
        public long Trials { get; set; }
        public Queue<(TimeSpan At, long Trials)> Counts { get; } = new([(joined, 0)]);
    }
}
