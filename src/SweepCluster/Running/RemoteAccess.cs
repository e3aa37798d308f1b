using System.Net.Sockets;
using SweepCluster.Engine;
using SweepCluster.Engine.Clustering;

namespace SweepCluster.Running;

/// <summary>
/// What workers on other machines need: the address, the key and its join file, and the workers started by ssh.
/// </summary>
internal sealed class RemoteAccess(RunOptions options, BackgroundWork background) : IAsyncDisposable
{
    private readonly string _path = Path.Combine(options.Folder!, JoinFile.FileName);
    private readonly CancellationTokenSource _allWorkersFailed = new();
    private (Listening At, ClusterKey Key)? _place;
    private WorkerListener? _listener;
    private SshWorkers? _ssh;

    /// <summary>Cancelled if the only workers that were asked for have all failed.</summary>
    public CancellationToken AllWorkersFailed => _allWorkersFailed.Token;

    /// <summary>Where this coordinator will listen once it takes over, with the key of the active one.</summary>
    public async Task<Endpoint> StandbyAddress(CancellationToken stop)
    {
        while (!File.Exists(options.Sweep.StandbyFor))
            await Task.Delay(TimeSpan.FromMilliseconds(500), stop);

        var active = JoinFile.Read(options.Sweep.StandbyFor);
        _place ??= (Listening.At(options.Listen ?? Facing(active.Address), options.Sweep.Bind), active.Key);
        return _place.Value.At.Public;
    }

    /// <summary>Writes the join file, and listens if there is work to hand out.</summary>
    public WorkerListener? Open(bool hasWork)
    {
        if (_listener is not null)
            return _listener;

        var (at, key) = _place ??= Place();
        var join = new JoinFile(at.Public, key);
        if (hasWork)
        {
            Files.TryDelete(JoinFile.CompletionMark(_path));
            _listener = new WorkerListener(at, key, options.EngineSettings);
            background.Add(_listener.Closed);
        }

        join.Write(_path);
        if (!hasWork)
            return null;

        options.Notice(
            $"listening on {at.Public}; add a machine with: sweepcluster worker --join {Wording.ForShell(_path)}"
        );
        _ssh = new SshWorkers(options, join, options.Threads == 0 ? _allWorkersFailed.Cancel : () => { });
        return _listener;
    }

    public Task Dismiss()
    {
        Files.Replace(JoinFile.CompletionMark(_path), $"{DateTimeOffset.UtcNow:O}\n");
        return _listener?.DismissWorkers() ?? Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        if (_ssh is not null)
            await _ssh.DisposeAsync();
        if (_listener is not null)
            await _listener.DisposeAsync();
    }

    private static Endpoint Facing(Endpoint other)
    {
        try
        {
            return new Endpoint(other.LocalAddress(), 0);
        }
        catch (SocketException error)
        {
            throw new SweepException(
                $"cannot tell which address {other.Host} would reach this machine by ({error.Message}): add --listen",
                error
            );
        }
    }

    /// <summary>
    /// The key of an earlier run is kept, and its port if any will do, so that its workers find their way back.
    /// </summary>
    private (Listening, ClusterKey) Place()
    {
        var earlier = File.Exists(_path) ? JoinFile.Read(_path) : null;
        var key = earlier?.Key ?? ClusterKey.Create();
        var listen = options.Listen ?? Facing(new Endpoint(SshWorkers.RealName(options.Sweep.SshHosts[0]), 22));
        var asBefore = listen.Port == 0 && earlier is not null ? listen with { Port = earlier.Address.Port } : listen;
        try
        {
            return (Listening.At(asBefore, options.Sweep.Bind), key);
        }
        catch (SweepException) when (listen.Port == 0)
        {
            return (Listening.At(listen, options.Sweep.Bind), key);
        }
    }
}
