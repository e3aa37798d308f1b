using Akka.Actor;
using Akka.Cluster;
using SweepCluster.Engine.Messages;

namespace SweepCluster.Engine.Clustering;

/// <summary>
/// The actor that workers address. It passes their messages, and news of their loss, to the coordinator.
/// </summary>
internal sealed class Reception : ReceiveActor
{
    public const string Name = "reception";

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Dictionary<Address, IActorRef> _workers = [];
    private readonly Gateway _gateway;
    private IActorRef? _closer;

    public Reception(Gateway gateway)
    {
        _gateway = gateway;
        Receive<Pull>(OnPull);
        Receive<Goodbye>(OnGoodbye);
        Receive<IWireMessage>(
            message => gateway.Coordinator?.Forward(message),
            message => message is Done or FileRequest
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
        Sender.Tell(_closer is null ? new Presence(_gateway.Standbys()) : new Dismissal());
        _gateway.Coordinator?.Forward(pull);
    }

    private void OnGoodbye(Goodbye goodbye)
    {
        _gateway.Coordinator?.Forward(goodbye);
        _cluster.Down(Sender.Path.Address);
        Forget(Sender.Path.Address);
    }

    private void OnLost(Address address)
    {
        if (_workers.TryGetValue(address, out var worker))
            _gateway.Coordinator?.Tell(new WorkerLost(worker));

        Forget(address);
    }

    private void OnClose()
    {
        _closer = Sender;
        foreach (var worker in _workers.Values)
            worker.Tell(new Dismissal());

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
