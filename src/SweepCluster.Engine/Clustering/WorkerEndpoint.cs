using Akka.Actor;
using Akka.Cluster;
using SweepCluster.Engine.Connections;

namespace SweepCluster.Engine.Clustering;

/// <summary>
/// The actor that members of the cluster address. Each of them gets a connection like any other worker's.
/// </summary>
internal sealed class WorkerEndpoint : ReceiveActor
{
    /// <summary>Workers of every release look for it here, if only to be told of a mismatch.</summary>
    public const string Name = "reception";

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Dictionary<IActorRef, WorkerConnection> _members = [];

    public WorkerEndpoint(WorkerGateway gateway)
    {
        Receive<Frame>(frame => OnFrame(frame, Sender, gateway));
        Receive<ClusterEvent.MemberRemoved>(news => Close(member => member.Path.Address == news.Member.Address));
    }

    protected override void PreStart() =>
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved));

    protected override void PostStop() => Close(_ => true);

    private void OnFrame(Frame frame, IActorRef member, WorkerGateway gateway)
    {
        if (!_members.TryGetValue(member, out var connection))
            connection = _members[member] = gateway.Connect(bytes => member.Tell(new Frame(bytes), ActorRefs.NoSender));

        connection.Receive(frame.Bytes);
        if (connection.Goodbye is null)
            return;

        _cluster.Down(member.Path.Address);
        Close(member.Equals);
    }

    private void Close(Func<IActorRef, bool> isGone)
    {
        foreach (var member in _members.Keys.Where(isGone).ToList())
        {
            _members[member].Close(processEnded: false);
            _members.Remove(member);
        }
    }
}
