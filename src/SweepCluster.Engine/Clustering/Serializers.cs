using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Remote.Serialization;
using Akka.Serialization;
using SweepCluster.Engine.Connections;

namespace SweepCluster.Engine.Clustering;

internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7102;

    public override string Manifest(object o) => "1";

    public override byte[] ToBinary(object obj) => ((Frame)obj).Bytes;

    public override object FromBinary(byte[] bytes, string manifest) => new Frame(bytes);
}

/// <summary>Stands in for a serializer that could load a type which the bytes name.</summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system, int identifier)
    : SerializerWithStringManifest(system)
{
    private const int Json = 1;

    /// <summary>As Akka makes its JSON serializer.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Akka.Configuration.Config _)
        : this(system, Json) { }

    public override int Identifier => identifier;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} has no schema");

    public override object FromBinary(byte[] bytes, string manifest) =>
        throw new SerializationException("a message without a schema");
}

/// <summary>Akka's envelope for a message to a path, except that the manifest is never looked up as a type.</summary>
internal sealed class EnvelopeSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private readonly MessageContainerSerializer _akka = new(system);

    public override int Identifier => _akka.Identifier;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => _akka.ToBinary(obj);

    public override object FromBinary(byte[] bytes, string manifest) =>
        _akka.FromBinary(bytes, typeof(ActorSelectionMessage));
}
