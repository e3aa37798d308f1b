using SweepCluster.Engine.Messages;
using SweepCluster.Engine.Schema;

namespace SweepCluster.Engine.Connections;

/// <summary>One frame, as Akka's remoting carries it between members of the cluster.</summary>
internal sealed record Frame(byte[] Bytes);

/// <summary>Turns messages into frames of bounded size, and one connection's frames back into messages.</summary>
internal sealed class Frames
{
    /// <summary>A chunk of a file fits, with its envelope.</summary>
    private const int PartBytes = 2 * Limits.MiB;

    public const int MaxBytes = 2 * PartBytes;

    private const int MaxParts = 512;

    private readonly List<byte[]> _parts = [];

    public static IEnumerable<byte[]> Of(IWireMessage message)
    {
        var whole = WireFormat.Write(message);
        var count = (whole.Length + PartBytes - 1) / PartBytes;
        return count <= 1
            ? [whole]
            : whole.Chunk(PartBytes).Select((content, index) => WireFormat.Write(new Part(index, count, content)));
    }

    /// <summary>Null if the frame is only a part of a message, or is malformed.</summary>
    public IWireMessage? Read(byte[] frame)
    {
        try
        {
            var message = WireFormat.Read(frame);
            if (message is not Part part)
                return message;

            if (part.Index != _parts.Count)
                _parts.Clear();
            if (part.Index == _parts.Count && part.Index < MaxParts)
                _parts.Add(part.Content);
            if (_parts.Count != part.Count)
                return null;

            var whole = new MemoryStream(_parts.Sum(content => content.Length));
            _parts.ForEach(content => whole.Write(content));
            _parts.Clear();
            return WireFormat.Read(whole.GetBuffer());
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
