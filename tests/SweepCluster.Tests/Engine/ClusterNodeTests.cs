using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using SweepCluster.Engine;
using SweepCluster.Engine.Clustering;
using SweepCluster.Engine.Messages;
using SweepCluster.Tests.Support;

namespace SweepCluster.Tests.Engine;

public class ClusterNodeTests
{
    private static readonly ClusterKey Key = ClusterKey.Create();

    private static Listening Loopback => Listening.At(new Endpoint("127.0.0.1", Host.FreePort()), null);

    [Fact]
    public async Task No_serializer_of_a_node_loads_a_type_that_the_wire_names()
    {
        await using var node = new ClusterNode(
            "worker",
            Loopback,
            Key,
            new EngineSettings("akka.actor.serialization-settings.allow-unregistered-types = on")
        );
        var serialization = node.System.Serialization;
        var byId = serialization
            .GetType()
            .GetField(
                "_serializersById",
                System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Instance
            );

        var open = ((IDictionary<int, Serializer>)byId.GetValue(serialization)).Values.Where(serializer =>
            serializer is not RefusingSerializer
        );

        Assert.Equal(
            ["BlobSerializer", "ClusterMessageSerializer", "EnvelopeSerializer", "NullSerializer", "WireSerializer"],
            open.Select(s => s.GetType().Name).Order()
        );
        Assert.Throws<SerializationException>(() =>
            serialization.Deserialize("{\"$type\":\"System.Version\"}"u8.ToArray(), 1, "System.Version")
        );
        Assert.ThrowsAny<Exception>(() => serialization.Serialize(new Version()));
    }

    [Fact]
    public async Task Tls_cannot_be_switched_off()
    {
        var at = Loopback;
        await using var listener = new WorkerListener(
            at,
            Key,
            new EngineSettings("akka.remote.dot-netty.tcp { enable-ssl = off, ssl.suppress-validation = on }")
        );

        Assert.True(await KnockUntilAnswered(at.Public));
        await Assert.ThrowsAsync<SweepException>(() => ClusterKey.Create().IsAnswering(at.Public, default));
    }

    [Fact]
    public async Task A_worker_with_another_protocol_is_turned_away_with_both_named()
    {
        var at = Loopback;
        await using var listener = new WorkerListener(at, Key, new EngineSettings());
        await using var worker = new ClusterNode("worker", Loopback, Key, new EngineSettings());

        var refusal = await AskReception(worker, at, protocol: 99, TimeSpan.FromMinutes(1));

        Assert.Contains("speaks protocol 99 and the coordinator protocol 2", Assert.IsType<Refusal>(refusal).Reason);
    }

    private static async Task<bool> KnockUntilAnswered(Endpoint at) =>
        await Key.IsAnswering(at, default) || await Key.IsAnswering(at, default) || await Key.IsAnswering(at, default);

    private static Task<object> AskReception(ClusterNode node, Listening at, int protocol, TimeSpan patience) =>
        node
            .System.ActorSelection(new RootActorPath(ClusterNode.AddressOf(at.Public)) / "user" / WorkerEndpoint.Name)
            .Ask(new Pull(new Machine("here", 1, 128), 0, 1, []) { Protocol = protocol }, patience);
}
