using System.Buffers.Binary;
using System.IO.Hashing;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace SweepCluster.Engine.Storage;

/// <summary>A journal entry or a snapshot as it is stored: its content, and then a checksum of that.</summary>
internal sealed record Blob(byte[] Bytes)
{
    private const int ChecksumBytes = sizeof(ulong);

    /// <exception cref="InvalidDataException">It is not what was written.</exception>
    public ArraySegment<byte> Content =>
        Bytes.Length - ChecksumBytes is >= 0 and var length
        && XxHash3.HashToUInt64(Bytes.AsSpan(0, length))
            == BinaryPrimitives.ReadUInt64LittleEndian(Bytes.AsSpan(length))
            ? new ArraySegment<byte>(Bytes, 0, length)
            : throw new InvalidDataException("a checksum is wrong");

    public static Blob Of(IMessage message) => Of(message.ToByteArray());

    public static Blob Of(ReadOnlySpan<byte> content)
    {
        var bytes = new byte[content.Length + ChecksumBytes];
        content.CopyTo(bytes);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(content.Length), XxHash3.HashToUInt64(content));
        return new Blob(bytes);
    }
}

/// <summary>Lets Akka store a blob as it is, with no type name beside it.</summary>
internal sealed class BlobSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7101;

    public override string Manifest(object o) => "1";

    public override byte[] ToBinary(object obj) => ((Blob)obj).Bytes;

    public override object FromBinary(byte[] bytes, string manifest) => new Blob(bytes);
}
