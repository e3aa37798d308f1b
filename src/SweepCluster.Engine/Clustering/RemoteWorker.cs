using System.Diagnostics;
using System.Net.Sockets;
using Akka.Actor;
using SweepCluster.Engine.Actors;
using SweepCluster.Engine.Messages;

namespace SweepCluster.Engine.Clustering;

/// <summary>A worker process: finds the coordinator, works for it, and finds it again whenever it is lost.</summary>
/// <param name="joinFile">Read before each attempt, since it may appear or change; null while there is none.</param>
/// <param name="isComplete">Whether the campaign is known to be over, for when no coordinator answers.</param>
internal sealed class RemoteWorker(
    WorkerSetup setup,
    Func<JoinFile?> joinFile,
    Func<bool> isComplete,
    Action<string> notice
)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private string[] _standbys = [];
    private long _lastHeard;
    private long _lastBusy = Stopwatch.GetTimestamp();
    private int _holding;
    private long _trials;
    private bool _dismissed;

    public Endpoint? Listen { get; init; }
    public string? Bind { get; init; }
    public TimeSpan? IdleTimeout { get; init; }

    public long Trials => Interlocked.Read(ref _trials);

    private bool IsIdle => Volatile.Read(ref _holding) == 0 && Stopwatch.GetElapsedTime(_lastBusy) > IdleTimeout;

    /// <summary>Returns true when the campaign is complete, and false when stopped or idle for too long.</summary>
    /// <exception cref="SweepException">It cannot work for this coordinator.</exception>
    public async Task<bool> Run(CancellationToken stop)
    {
        var waiting = false;
        while (!stop.IsCancellationRequested && !_dismissed && !IsIdle)
        {
            var join = joinFile();
            if (join is not null && await Find(join, stop) is { } coordinator)
            {
                waiting = false;
                await WorkFor(coordinator, join.Key, stop);
                continue;
            }

            if (isComplete())
                return true;
            if (!waiting)
                notice(join is null ? "waiting for the join file" : $"waiting for the coordinator at {join.Address}");

            waiting = true;
            await Task.WhenAny(Task.Delay(Pause, stop));
        }

        return _dismissed;
    }

    private async Task<Endpoint?> Find(JoinFile join, CancellationToken stop)
    {
        foreach (var candidate in _standbys.Select(Endpoint.Parse).OfType<Endpoint>().Append(join.Address).Distinct())
        {
            if (await join.Key.IsAnswering(candidate, stop))
                return candidate;
        }

        return null;
    }

    private async Task WorkFor(Endpoint coordinator, ClusterKey key, CancellationToken stop)
    {
        if (Place(coordinator) is not { } at)
            return;

        await using var node = new ClusterNode("worker", at, key, setup.EngineSettings);
        var left = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var own = setup with { Observe = Observe, OnLeft = trouble => left.TrySetResult(trouble) };
        var endpoint = node.System.ActorSelection(
            new RootActorPath(ClusterNode.AddressOf(coordinator)) / "user" / WorkerEndpoint.Name
        );
        (_lastHeard, _holding) = (Stopwatch.GetTimestamp(), 0);
        node.Cluster.Join(ClusterNode.AddressOf(coordinator));
        var worker = node.System.ActorOf(Props.Create(() => new Worker(endpoint, own)), "worker");
        notice($"working for {coordinator} with {Wording.Count(setup.Machine.Threads, "thread")}");

        var ended = Task.WhenAny(left.Task, node.Removed);
        while (
            !ended.IsCompleted
            && !stop.IsCancellationRequested
            && !IsIdle
            && Stopwatch.GetElapsedTime(_lastHeard) < setup.EngineSettings.Silence
        )
            await Task.WhenAny(ended, Task.Delay(Pause, stop));

        worker.Tell(new Halt(), ActorRefs.NoSender);
        await Task.WhenAny(left.Task, node.System.WhenTerminated);
        _holding = 0;
        if (left.Task.IsCompleted && await left.Task is { } trouble)
            throw new SweepException(trouble);
    }

    private Listening? Place(Endpoint coordinator)
    {
        try
        {
            return Listening.At(Listen ?? new Endpoint(coordinator.LocalAddress(), 0), Bind);
        }
        catch (SocketException)
        {
            // The route went away just after the coordinator answered.
            return null;
        }
    }

    private void Observe(IWireMessage message)
    {
        var now = Stopwatch.GetTimestamp();
        _lastHeard = message is Done ? _lastHeard : now;
        switch (message)
        {
            case Heartbeat heartbeat:
                foreach (var address in heartbeat.Standbys.Except(_standbys))
                    notice($"a standby waits at {address}");

                _standbys = heartbeat.Standbys;
                break;
            case NoMoreWork:
                _dismissed = true;
                break;
            case RunDescription or FileChunk:
                (_holding, _lastBusy) = (0, now);
                break;
            case Assignment:
                _holding++;
                break;
            case Done done:
                (_holding, _lastBusy) = (Math.Max(0, _holding - 1), now);
                Interlocked.Add(ref _trials, done.Result.Trials);
                break;
        }
    }
}
