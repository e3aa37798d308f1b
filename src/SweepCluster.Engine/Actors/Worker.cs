using Akka.Actor;
using SweepCluster.Engine.Messages;
using SweepCluster.OwnModels;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Actors;

internal sealed record WorkerSetup(Machine Machine, IReadOnlyList<IModel> Models, EngineSettings EngineSettings)
{
    public static WorkerSetup Here(int threads, IReadOnlyList<IModel> models, EngineSettings settings) =>
        new(new Machine(Environment.MachineName, threads, VectorWidths.Best), models, settings);

    /// <summary>
    /// Where the model's files are, for a worker in the coordinator's own process; others fetch them.
    /// </summary>
    public string? Files { get; init; }

    public BackgroundWork? Background { get; init; }

    /// <summary>Called for each message from the coordinator, and for each result.</summary>
    public Action<IWireMessage> Observe { get; init; } = _ => { };

    /// <summary>Called once its threads have ended: with the reason, if it was unable or refused to work.</summary>
    public Action<string?> OnLeft { get; init; } = _ => { };
}

/// <summary>Pulls batches from a coordinator, in this process or another, and gives them to its threads.</summary>
internal sealed class Worker : ReceiveActor, IWithTimers
{
    /// <summary>How long a model that ignores its cancellation can hold up a stop.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.8);

    private readonly ICanTell _coordinator;
    private readonly WorkerSetup _setup;
    private readonly HashSet<long> _holding = [];
    private readonly KeptFileSender _kept = new();
    private RunDescription? _run;
    private FileReceiver? _files;
    private TrialThreads? _threads;
    private bool _leaving;

    public Worker(ICanTell coordinator, WorkerSetup setup)
    {
        (_coordinator, _setup) = (coordinator, setup);
        Receive<Tick>(_ => Report());
        Receive<BatchResult>(OnResult);
        Receive<Halt>(_ => Leave(null));
        Receive<SweepException>(error => Leave(error.Message));
        Receive<Gone>(OnGone);
        Receive<IWireMessage>(OnCoordinator);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), _setup.EngineSettings.ReportInterval);
        Report();
    }

    protected override void PostStop() => DropRun();

    private void OnCoordinator(IWireMessage message)
    {
        _setup.Observe(message);
        try
        {
            if (!_leaving || message is KeptReceived)
                Handle(message);
        }
        catch (Exception error) when (error is SweepException or IOException or UnauthorizedAccessException)
        {
            Leave(error.Message);
        }
    }

    private void Handle(IWireMessage message)
    {
        switch (message)
        {
            case RunDescription description when description.RunId != _run?.RunId:
                DropRun();
                _run = description;
                _files = _setup.Files is null ? new FileReceiver(description.TrialSpec.Model) : null;
                Prepare();
                break;
            case FileChunk chunk when _files?.Accept(chunk) is true:
                Prepare();
                break;
            case Assignment(var run, var batch)
                when run == _run?.RunId && _threads is not null && _holding.Add(batch.Id):
                _threads.Add(batch);
                break;
            case KeptReceived received:
                var (delivered, next) = _kept.Confirm(received);
                if (delivered is not null)
                    HandIn(delivered);
                if (next is not null)
                    _coordinator.Tell(next, Self);
                break;
            case WorkAvailable:
                Report();
                break;
            case NoMoreWork or Refusal:
                Leave((message as Refusal)?.Reason);
                break;
        }
    }

    /// <summary>Starts the threads once the files are there.</summary>
    private void Prepare()
    {
        if (_files?.Wanted is { } request)
        {
            _coordinator.Tell(request, Self);
            return;
        }

        var model = ModelLoader.Load(_run!.TrialSpec, _setup.Files ?? _files!.Folder, _setup.Models);
        _threads = new TrialThreads(
            [
                .. Enumerable
                    .Range(0, Math.Max(1, _setup.Machine.Threads / (_run.TrialSpec.Model.Needs.Cores ?? 1)))
                    .Select(_ => model(null)),
            ],
            _run.TrialSpec,
            Self
        );
        _setup.Background?.Add(_threads.Ended);
        Report();
    }

    private void Report()
    {
        if (_leaving)
            return;

        _coordinator.Tell(
            new Pull(
                _setup.Machine with
                {
                    Threads = _threads?.Count ?? _setup.Machine.Threads,
                },
                _threads is null ? 0 : _run!.RunId,
                _threads?.Lanes ?? 1,
                [.. _holding]
            ),
            Self
        );
        if (_files?.Overdue() is { } request)
            _coordinator.Tell(request, Self);
        if (_kept.Overdue() is { } chunk)
            _coordinator.Tell(chunk, Self);
    }

    private void OnResult(BatchResult result)
    {
        if (result.KeptFiles is null)
            HandIn(result);
        else if (_kept.Add(result) is { } chunk)
            _coordinator.Tell(chunk, Self);
    }

    private void HandIn(BatchResult result)
    {
        result.KeptFiles?.Dispose();
        if (!_holding.Remove(result.Id))
            return;

        var done = new Done(result);
        _setup.Observe(done);
        _coordinator.Tell(done, Self);
    }

    private void Leave(string? trouble)
    {
        if (_leaving)
            return;

        _leaving = true;
        var stopped = Task.WhenAny(_threads?.Stop() ?? Task.CompletedTask, Task.Delay(Patience));
        stopped.PipeTo(Self, success: _ => new Gone(trouble));
    }

    private void OnGone(Gone gone)
    {
        var trouble =
            gone.Trouble is null || _setup.Files is not null ? gone.Trouble : $"{_setup.Machine.Host}: {gone.Trouble}";
        _coordinator.Tell(new Leaving(trouble), Self);
        DropRun();
        _setup.OnLeft(gone.Trouble);
        Context.Stop(Self);
    }

    private void DropRun()
    {
        _threads?.Dispose();
        _files?.Dispose();
        _holding.Clear();
        _kept.Clear();
        (_threads, _files) = (null, null);
    }

    private sealed record Gone(string? Trouble);
}
