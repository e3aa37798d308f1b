using Akka.Actor;

namespace SweepCluster.Engine.Clustering;

/// <summary>
/// Accepts workers for the coordinator. It has an actor system of its own, so that nothing on the network can end a
/// run: if the cluster throws it out it is made anew, and the workers rejoin. It serves one campaign after another.
/// </summary>
internal sealed class WorkerListener : IWorkerListener, IAsyncDisposable
{
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _closed = new();
    private readonly Func<ClusterNode> _open;
    private volatile IActorRef _endpoint = ActorRefs.Nobody;

    public WorkerListener(Listening at, ClusterKey key, EngineSettings engineSettings)
    {
        _open = () => new ClusterNode("coordinator", at, key, engineSettings);
        Closed = KeepOpen(Open());
    }

    public Task Closed { get; }
    public IActorRef? Coordinator { get; private set; }
    public Func<string[]> Standbys { get; private set; } = () => [];

    public void Serve(IActorRef? coordinator, Func<string[]> standbys) =>
        (Coordinator, Standbys) = (coordinator, standbys);

    /// <summary>Tells the workers that there will be no more work, and gives them a moment to answer.</summary>
    public Task DismissWorkers() => Task.WhenAny(_endpoint.Ask(new WorkerEndpoint.Close(), TimeToLeave));

    public async ValueTask DisposeAsync() => await _closed.CancelAsync();

    private ClusterNode Open()
    {
        var node = _open();
        node.Cluster.Join(node.Cluster.SelfAddress);
        _endpoint = node.System.ActorOf(Props.Create(() => new WorkerEndpoint(this)), WorkerEndpoint.Name);
        return node;
    }

    private async Task KeepOpen(ClusterNode? node)
    {
        var closed = Task.Delay(Timeout.Infinite, _closed.Token);
        while (!closed.IsCompleted)
        {
            await using (node)
                await Task.WhenAny(node?.Removed ?? Task.Delay(TimeSpan.FromSeconds(1)), closed);

            try
            {
                node = closed.IsCompleted ? null : Open();
            }
            catch (SweepException)
            {
                // The old socket has not closed yet.
                node = null;
            }
        }
    }
}
