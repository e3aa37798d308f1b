using Akka.Actor;
using Akka.Cluster;
using SweepCluster.Engine.Messages;

namespace SweepCluster.Engine.Clustering;

/// <summary>
/// The actor that workers address. It passes their messages, and news of their loss, to the coordinator.
/// </summary>
internal sealed class WorkerEndpoint : ReceiveActor
{
    public const string Name = "reception";

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Dictionary<Address, IActorRef> _workers = [];
    private readonly WorkerListener _listener;
    private IActorRef? _closer;

    public WorkerEndpoint(WorkerListener listener)
    {
        _listener = listener;
        Receive<Pull>(OnPull);
        Receive<Leaving>(OnLeaving);
        Receive<IWireMessage>(
            message => listener.Coordinator?.Forward(message),
            message => message is Done or FileRequest or KeptChunk
        );
        Receive<ClusterEvent.UnreachableMember>(news => OnLost(news.Member.Address));
        Receive<Close>(_ => OnClose());
    }

    protected override void PreStart() =>
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.UnreachableMember));

    private void OnPull(Pull pull)
    {
        if (pull.Protocol != Pull.CurrentProtocol)
        {
            Sender.Tell(
                new Refusal(
                    $"this worker speaks protocol {pull.Protocol} and the coordinator protocol "
                        + $"{Pull.CurrentProtocol}: use the same release on both"
                )
            );
            return;
        }

        _workers[Sender.Path.Address] = Sender;
        Sender.Tell(_closer is null ? new Heartbeat(_listener.Standbys()) : new NoMoreWork());
        _listener.Coordinator?.Forward(pull);
    }

    private void OnLeaving(Leaving leaving)
    {
        _listener.Coordinator?.Forward(leaving);
        _cluster.Down(Sender.Path.Address);
        Forget(Sender.Path.Address);
    }

    private void OnLost(Address address)
    {
        if (_workers.TryGetValue(address, out var worker))
            _listener.Coordinator?.Tell(new WorkerLost(worker));

        Forget(address);
    }

    private void OnClose()
    {
        _closer = Sender;
        foreach (var worker in _workers.Values)
            worker.Tell(new NoMoreWork());

        Forget(null);
    }

    private void Forget(Address? address)
    {
        if (address is not null)
            _workers.Remove(address);
        if (_workers.Count == 0)
            _closer?.Tell(new Close());
    }

    /// <summary>Dismisses the workers, and is answered in kind once they have all left.</summary>
    public sealed record Close;
}
