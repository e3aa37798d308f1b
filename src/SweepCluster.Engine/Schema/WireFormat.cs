using Google.Protobuf;
using SweepCluster.Engine.Messages;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Schema;

/// <summary>Messages, to and from their schema.</summary>
internal static class WireFormat
{
    public static byte[] Write(IWireMessage message) => ToData(message).ToByteArray();

    /// <exception cref="InvalidDataException">The bytes are no message.</exception>
    public static IWireMessage Read(byte[] bytes)
    {
        try
        {
            return ToMessage(WireData.Parser.ParseFrom(bytes));
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            throw new InvalidDataException("a malformed message", error);
        }
    }

    private static WireData ToData(IWireMessage message) =>
        message switch
        {
            Pull pull => new() { Pull = ToData(pull) },
            Refusal refusal => new() { Refusal = refusal.Reason },
            RunDescription description => new()
            {
                RunDescription = new() { RunId = description.RunId, TrialSpec = description.TrialSpec.ToData() },
            },
            Assignment assignment => new() { Assignment = ToData(assignment) },
            Done(var result) => new()
            {
                Done = new()
                {
                    Batch = result.Id,
                    Seconds = result.Took.TotalSeconds,
                    Outcomes = result.Outcomes.ToData(),
                },
            },
            Leaving leaving => new() { Leaving = leaving.Trouble ?? "" },
            Heartbeat heartbeat => new() { Heartbeat = new() { Standbys = { heartbeat.Standbys } } },
            WorkAvailable => new() { WorkAvailable = true },
            NoMoreWork => new() { NoMoreWork = true },
            FileRequest request => new()
            {
                FileRequest = new() { Sha256 = request.Sha256, Offset = request.Offset },
            },
            FileChunk(var hash, var offset, var content) => new()
            {
                FileChunk = new()
                {
                    Sha256 = hash,
                    Offset = offset,
                    Content = ByteString.CopyFrom(content),
                },
            },
            KeptChunk chunk => new()
            {
                KeptChunk = new()
                {
                    Batch = chunk.Batch,
                    Offset = chunk.Offset,
                    Total = chunk.Total,
                    Content = ByteString.CopyFrom(chunk.Content),
                },
            },
            KeptReceived received => new()
            {
                KeptReceived = new() { Batch = received.Batch, Offset = received.Bytes },
            },
            _ => throw new ArgumentOutOfRangeException(nameof(message)),
        };

    private static IWireMessage ToMessage(WireData data) =>
        data switch
        {
            { Pull: { } pull } => ToPull(pull),
            { HasRefusal: true } => new Refusal(data.Refusal),
            { RunDescription: { } description } => new RunDescription(
                description.RunId,
                description.TrialSpec.ToTrialSpec()
            ),
            { Assignment: { } assignment } => ToAssignment(assignment),
            { Done: { } done } => new Done(
                new BatchResult(done.Batch, done.Outcomes.ToOutcomes(), TimeSpan.FromSeconds(done.Seconds))
            ),
            { HasLeaving: true } => new Leaving(data.Leaving.Length > 0 ? data.Leaving : null),
            { Heartbeat: { } heartbeat } => new Heartbeat([.. heartbeat.Standbys]),
            { WorkAvailable: true } => new WorkAvailable(),
            { NoMoreWork: true } => new NoMoreWork(),
            { FileRequest: { } request } => new FileRequest(request.Sha256, request.Offset),
            { FileChunk: { } chunk } => new FileChunk(chunk.Sha256, chunk.Offset, chunk.Content.ToByteArray()),
            { KeptChunk: { } chunk } => new KeptChunk(
                chunk.Batch,
                chunk.Offset,
                chunk.Total,
                chunk.Content.ToByteArray()
            ),
            { KeptReceived: { } received } => new KeptReceived(received.Batch, received.Offset),
            _ => throw new InvalidDataException("a message of no known kind"),
        };

    private static WireData.Types.Pull ToData(Pull pull) =>
        new()
        {
            Protocol = pull.Protocol,
            Host = pull.Machine.Host,
            Threads = pull.Machine.Threads,
            VectorBits = pull.Machine.VectorBits,
            RunId = pull.RunId,
            Lanes = pull.Lanes,
            Holding = { pull.Holding },
        };

    private static Pull ToPull(WireData.Types.Pull data)
    {
        var machine = new Machine(
            Wording.Shorten(data.Host, 255),
            Math.Clamp(data.Threads, 1, Machine.MaxThreads),
            data.VectorBits
        );
        return new Pull(machine, data.RunId, Math.Clamp(data.Lanes, 1, 1024), [.. data.Holding])
        {
            Protocol = data.Protocol,
        };
    }

    private static WireData.Types.Assignment ToData(Assignment assignment) =>
        new()
        {
            RunId = assignment.RunId,
            Batch = assignment.Batch.Id,
            BudgetSeconds = assignment.Batch.Budget.TotalSeconds,
            Values = assignment.Batch.Slices.SelectMany(slice => slice.Values).ToData(),
            From = { assignment.Batch.Slices.Select(slice => slice.From) },
            To = { assignment.Batch.Slices.Select(slice => slice.To) },
        };

    private static Assignment ToAssignment(WireData.Types.Assignment data)
    {
        var values = data.Values.ToValues();
        var width = values.Length / data.From.Count;
        var slices = data.From.Select((from, i) => new Slice(values[(i * width)..((i + 1) * width)], from, data.To[i]));
        return new Assignment(data.RunId, new Batch(data.Batch, [.. slices], TimeSpan.FromSeconds(data.BudgetSeconds)));
    }
}
