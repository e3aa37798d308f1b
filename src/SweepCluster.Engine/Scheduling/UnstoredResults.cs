using SweepCluster.Engine.Messages;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Scheduling;

/// <summary>Holds results from when a worker hands them in until the journal has them.</summary>
internal sealed class UnstoredResults
{
    /// <summary>In numbers held: about 8 MB in one journal entry.</summary>
    private const long EntryWeight = 1_000_000;

    private readonly Queue<(IReadOnlyList<Outcome> Outcomes, string Machine, long Weight)> _waiting = new();
    private long _weight;

    /// <summary>What the aggregator has been sent, and has not confirmed.</summary>
    public Record? Sent { get; private set; }

    public bool IsEmpty => Sent is null && _waiting.Count == 0;

    /// <summary>The store has fallen so far behind that no more work should be handed out.</summary>
    public bool IsFull => _weight > 8 * EntryWeight;

    public void Add(IReadOnlyList<Outcome> outcomes, string machine)
    {
        var weight = outcomes.Sum(outcome =>
            8L
            + 4 * outcome.Segment.Tally.Names.Length
            + 8 * outcome.Segment.Tally.Extras.TraceCells
            + (outcome.Rows?.Length ?? 0)
            + 4 * (outcome.Texts?.Length ?? 0)
        );
        _weight += weight;
        if (outcomes.Count > 0)
            _waiting.Enqueue((outcomes, machine, weight));
    }

    /// <summary>The next record to send; null while one is unconfirmed, or nothing waits.</summary>
    public Record? Pack()
    {
        if (Sent is not null || _waiting.Count == 0)
            return null;

        var (outcomes, machines) = (new List<Outcome>(), new HashSet<string>());
        for (var weight = 0L; weight < EntryWeight && _waiting.TryDequeue(out var next); weight += next.Weight)
        {
            outcomes.AddRange(next.Outcomes);
            machines.Add(next.Machine);
            _weight -= next.Weight;
        }

        return Sent = new Record(outcomes, [.. machines]);
    }

    public void Confirm() => Sent = null;
}
