using Google.Protobuf;
using SweepCluster.Campaigns;
using SweepCluster.Engine.Schema;
using SweepCluster.Results;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Storage;

/// <summary>The entry with which a run begins, and the sequence number that it is to follow.</summary>
/// <param name="ChangesAnything">False if the store would say the same without it.</param>
internal sealed record RunStart(EntryData.Types.Started Entry, long After, bool ChangesAnything);

/// <summary>What a journal adds up to. The aggregator changes it; others look at the result set under its lock.</summary>
internal sealed class History
{
    private const int RunsRemembered = 100;
    private const int SegmentsInAPage = 4096;

    /// <summary>Below this, replaying the journal takes no time worth saving.</summary>
    private const int SmallJournal = 32 * 1024;

    private const int BytesForACell = 200;

    private PlanData? _plan;
    private long _snapshotBytes;
    private long _bytesSinceSnapshot;

    public ResultSet ResultSet { get; } = new();
    public long Sequence { get; private set; }
    public List<RunData> Runs { get; } = [];
    public SortedSet<string> Machines { get; } = new(StringComparer.Ordinal);

    /// <summary>Only when it would be much shorter to read than the entries that it replaces.</summary>
    public bool IsDueForSnapshot =>
        _bytesSinceSnapshot > SmallJournal + Math.Max(_snapshotBytes, 2L * BytesForACell * ResultSet.Cells.Count);

    /// <summary>
    /// Turns to a plan at once, so that its trials can start before the entry that says so is written.
    /// </summary>
    public RunStart Begin(Plan plan, bool retryFailed)
    {
        var (data, now) = (plan.ToData(), DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        var entry = new EntryData.Types.Started
        {
            Plan = data.Equals(_plan) ? null : data,
            ForgetFailures = retryFailed,
            Run = new RunData
            {
                StartedUnixSeconds = now,
                Version = Product.Version,
                Host = Environment.MachineName,
            },
        };
        Start(entry, plan);
        return new RunStart(entry, Sequence, entry.Plan is not null);
    }

    public void Advance(long sequence, Blob entry) =>
        (Sequence, _bytesSinceSnapshot) = (sequence, _bytesSinceSnapshot + entry.Bytes.Length);

    /// <summary>Counts the results of the latest entry, and says how many trials were new.</summary>
    public (long Trials, long Failed) Add(IReadOnlyList<Outcome> outcomes, IEnumerable<string> machines)
    {
        Machines.UnionWith(machines);
        lock (ResultSet)
            return ResultSet.Add(outcomes, Sequence);
    }

    public void Replay(long sequence, Blob blob)
    {
        Advance(sequence, blob);
        var entry = EntryData.Parser.ParseFrom(blob.Content.AsSpan());
        if (entry.Started is { } started)
            Start(started, started.Plan?.ToPlan());
        else if (entry.Results is { } results && ResultSet.Plan is not null)
            Add(results.Outcomes.ToOutcomes(), results.Machines);
        else
            throw new InvalidDataException($"entry {sequence} is of no known kind");
    }

    public Blob TakeSnapshot()
    {
        using var bytes = new MemoryStream();
        new SnapshotHeader
        {
            Plan = _plan,
            Checkpoints = { ResultSet.Checkpoints },
            Runs = { Runs },
            Machines = { Machines },
        }.WriteDelimitedTo(bytes);

        // A page holds whole cells.
        foreach (var cells in ResultSet.Cells.Chunk(SegmentsInAPage))
            cells
                .SelectMany(cell => cell.Value.Select(segment => new Outcome(cell.Key, segment)))
                .ToData()
                .WriteDelimitedTo(bytes);

        (_snapshotBytes, _bytesSinceSnapshot) = (bytes.Length, 0);
        return Blob.Of(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    public void Restore(long sequence, Blob snapshot)
    {
        var content = snapshot.Content;
        using var bytes = new CodedInputStream(content.Array, content.Offset, content.Count);
        var header = new SnapshotHeader();
        bytes.ReadMessage(header);
        (Sequence, _snapshotBytes, _plan) = (sequence, content.Count, header.Plan);
        ResultSet.Adopt(header.Plan.ToPlan());
        ResultSet.Restore(header.Checkpoints);
        Runs.AddRange(header.Runs);
        Machines.UnionWith(header.Machines);
        while (!bytes.IsAtEnd)
        {
            var page = new OutcomesData();
            bytes.ReadMessage(page);
            foreach (var cell in page.ToOutcomes().GroupBy(outcome => outcome.Cell, outcome => outcome.Segment))
                ResultSet.Restore(cell.Key, [.. cell]);
        }
    }

    private void Start(EntryData.Types.Started started, Plan? plan)
    {
        lock (ResultSet)
        {
            if (plan is not null)
                ResultSet.Adopt(plan);
            if (started.ForgetFailures)
                ResultSet.ForgetFailures();
        }

        _plan = started.Plan ?? _plan;
        if (!started.Run.Equals(Runs.LastOrDefault()))
            Runs.Add(started.Run);

        Runs.RemoveRange(0, Math.Max(0, Runs.Count - RunsRemembered));
    }
}
