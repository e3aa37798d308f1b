using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Remote.Transport.DotNetty;
using Akka.Serialization;

namespace SweepCluster.Engine.Clustering;

/// <summary>
/// An actor system that is a member of the cluster. Once it is thrown out, only a new one can rejoin.
/// </summary>
internal sealed class ClusterNode : IAsyncDisposable
{
    private const string SystemName = "sweepcluster";

    /// <summary>Akka's serializers for protobuf classes, remote deployment, exceptions and the like.</summary>
    private static readonly int[] Unwanted = [2, 3, 4, 16, 17, 22, 36];

    private readonly TaskCompletionSource _removed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="role">"coordinator" or "worker".</param>
    public ClusterNode(string role, Listening at, ClusterKey key, EngineSettings engineSettings)
    {
        var addresses = $$"""
            akka.remote.dot-netty.tcp {
              hostname = {{EngineSettings.Quote(at.Bound.Resolve().ToString())}}, port = {{at.Bound.Port}}
              public-hostname = {{EngineSettings.Quote(at.Public.UrlHost)}}, public-port = {{at.Public.Port}}
            }
            """;
        var tls = new DotNettySslSetup(
            key.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (certificate, _, _, _, _) => key.Matches(certificate)
        );
        var serializers = SerializationSetup.Create(system =>
            [
                .. Unwanted.Select(id =>
                    SerializerDetails.Create($"refused-{id}", new RefusingSerializer(system, id), [])
                ),
                SerializerDetails.Create("envelope", new EnvelopeSerializer(system), [typeof(ActorSelectionMessage)]),
            ]
        );
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(engineSettings.For(addresses, role, "cluster")),
            tls,
            serializers
        );
        try
        {
            System = ActorSystem.Create(SystemName, setup);
        }
        catch (Exception error)
        {
            throw new SweepException($"cannot listen on {at.Bound}: {error.GetBaseException().Message}", error);
        }

        // Akka answers a failed TLS handshake, as with a frozen peer, by shutting the whole system down. That runs
        // only once, so it is used up here on its last phase, which the configuration has made empty.
        _ = CoordinatedShutdown
            .Get(System)
            .Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
        Cluster = Cluster.Get(System);
        Cluster.RegisterOnMemberRemoved(() => _removed.TrySetResult());
    }

    public ActorSystem System { get; }
    public Cluster Cluster { get; }

    /// <summary>Completes if the others, or its own split-brain resolver, take this node for dead.</summary>
    public Task Removed => Task.WhenAny(_removed.Task, System.WhenTerminated);

    public static Address AddressOf(Endpoint endpoint) =>
        new("akka.ssl.tcp", SystemName, endpoint.UrlHost, endpoint.Port);

    public async ValueTask DisposeAsync() =>
        await Task.WhenAny(System.Terminate(), Task.Delay(TimeSpan.FromSeconds(2)));
}
