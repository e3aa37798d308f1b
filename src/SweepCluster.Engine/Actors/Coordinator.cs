using System.Diagnostics;
using Akka.Actor;
using SweepCluster.Engine.Messages;
using SweepCluster.Engine.Scheduling;
using SweepCluster.Results;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Actors;

/// <summary>Carries messages between the workers, the schedule and the aggregator, until the run ends.</summary>
internal sealed class Coordinator : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ReopenDelay = TimeSpan.FromSeconds(1);

    private readonly RunContext _run;
    private readonly Schedule<IActorRef> _schedule;
    private readonly UnstoredResults _unstored = new();
    private readonly WorkerRegistry _workers = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<IActorRef> _idle = [];
    private IActorRef? _aggregator;
    private IActorRef? _local;
    private IActorRef _keptFiles = ActorRefs.Nobody;
    private Progress _progress;
    private long _trialsRun;
    private bool _roundAsked;
    private Ending? _ending;
    private SweepException? _trouble;
    private TimeSpan? _storeDownSince;

    public Coordinator(RunContext run)
    {
        _run = run;
        var sizer = new BatchSizer(run.EngineSettings.BatchTime, run.EngineSettings.BatchesPerSecond);
        _schedule = new Schedule<IActorRef>(sizer, isBuiltIn: !run.TrialSpec.Model.IsUsersCode, firstId: run.Id);

        On<Pull>(OnPull);
        On<Done>(done => OnDone(done.Result));
        On<Leaving>(OnLeaving);
        On<WorkerLost>(lost => Drop(lost.Worker, died: true));
        Receive<FileRequest>(request => FileSender.Answer(request, run, Sender));
        Receive<KeptChunk>(chunk => _keptFiles.Forward(chunk));
        On<JournalOpened>(_ => OnJournalOpened());
        On<Recorded>(OnRecorded);
        On<Round>(OnRound);
        On<JournalFailed>(failed => OnJournalFailed(failed.Cause));
        Receive<Reopen>(_ => Context.ActorOf(run.Aggregator));
        On<Halt>(_ => Stop(Ending.Interrupted));
        On<Tick>(_ => OnTick());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private TimeSpan Now => _clock.Elapsed;

    protected override void PreStart()
    {
        _progress = _run.FirstRound.Progress;
        _schedule.Add(_run.FirstRound.Slices);
        _local = _run.LocalWorker is { } worker ? Context.ActorOf(worker(Self), "worker") : null;
        var (folder, keeps) = (_run.Folder, _run.TrialSpec.Model is ProgramSource { Keep: [_, ..] });
        var mostTrials = keeps ? int.MaxValue : (int)Math.Max(0, KeptFiles.LoggedFailures - _progress.Failed);
        _keptFiles = Context.ActorOf(Props.Create(() => new KeptFileReceiver(folder, mostTrials)));
        Context.ActorOf(_run.Aggregator);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);
    }

    /// <summary>An exception in an actor is a bug. A restart would hide it, and forget what is under way.</summary>
    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            _run.Ended.TrySetException(error);
            return Directive.Stop;
        });

    protected override void PreRestart(Exception reason, object message) => _run.Ended.TrySetException(reason);

    private void On<T>(Action<T> handle) =>
        Receive<T>(message =>
        {
            handle(message);
            Proceed();
        });

    /// <summary>Does whatever the latest message has made possible.</summary>
    private void Proceed()
    {
        if (_aggregator is not null && _unstored.Pack() is { } record)
            _aggregator.Tell(record);

        if (_ending is { } ending)
        {
            if (_unstored.IsEmpty && _local is null)
                End(ending);
        }
        else if (_schedule.HasWaiting && !_unstored.IsFull)
        {
            foreach (var worker in _idle)
                worker.Tell(new WorkAvailable(), ActorRefs.NoSender);

            _idle.Clear();
        }
        else if (_schedule.IsDone && _unstored.IsEmpty && _aggregator is not null && !_roundAsked)
        {
            _roundAsked = true;
            _aggregator.Tell(new NextRound());
        }
    }

    private void OnPull(Pull pull)
    {
        if (pull.RunId != _run.Id)
        {
            Sender.Tell(new RunDescription(_run.Id, _run.TrialSpec), ActorRefs.NoSender);
            return;
        }

        if (_workers[Sender] is null && !Sender.Equals(_local))
            _run.OnNotice($"worker joined: {pull.Machine}");

        _workers.Add(Sender, pull.Machine, Now);
        _workers.Heard(Sender, Now);
        _schedule.Join(Sender, pull.Machine.Threads, pull.Lanes);
        _schedule.Reconcile(Sender, pull.Holding, Now);
        Serve(Sender);
    }

    private void OnDone(BatchResult result)
    {
        if (_workers[Sender] is not { } machine)
            return;

        var counts = _schedule.Complete(Sender, result.Id, result.Trials, result.Took);
        _workers.Heard(Sender, Now, counts ? result.Trials : 0);
        if (counts)
            _unstored.Add(result.Outcomes, machine.ToString());

        Serve(Sender);
    }

    private void Serve(IActorRef worker)
    {
        while (_ending is null && !_unstored.IsFull && _schedule.Assign(worker, Now) is { } batch)
            worker.Tell(new Assignment(_run.Id, batch), ActorRefs.NoSender);

        // One that is finishing its batches, to run a suspected trial alone, asks again with its next result.
        if (_schedule.HasIdleThread(worker) && (!_schedule.HasWaiting || _unstored.IsFull))
            _idle.Add(worker);
    }

    private void OnLeaving(Leaving leaving)
    {
        var isLocal = Sender.Equals(_local);
        if (leaving.Trouble is { } trouble && isLocal && !_run.Listens)
            (_trouble, _ending) = (new SweepException(trouble), Ending.Interrupted);
        else if (leaving.Trouble is not null)
            _run.OnNotice($"a worker stepped aside: {leaving.Trouble}");
        else if (!isLocal && _workers[Sender] is { } machine)
            _run.OnNotice($"worker left: {machine}");

        Drop(Sender, died: false);
        _local = isLocal ? null : _local;
    }

    private void Drop(IActorRef worker, bool died)
    {
        if (_workers[worker] is not { } machine)
            return;

        if (died)
            _run.OnNotice($"worker lost: {machine}; its trials go to others");

        _workers.Remove(worker);
        _idle.Remove(worker);
        foreach (var trial in _schedule.Release(worker, died))
        {
            var cell = new CellIdentity(_run.TrialSpec).Of(trial.Values);
            _unstored.Add(
                [new Outcome(cell.Key, Segment.Failed(trial.From, trial.To, CrashCounts.FailureReason))],
                machine.ToString()
            );
        }
    }

    private void OnJournalOpened()
    {
        (_aggregator, _roundAsked) = (Sender, false);
        if (_unstored.Sent is { } unconfirmed)
            _aggregator.Tell(unconfirmed);
    }

    private void OnRecorded(Recorded recorded)
    {
        _unstored.Confirm();
        (_trialsRun, _storeDownSince) = (_trialsRun + recorded.Trials, null);
        _progress = _progress with
        {
            Done = _progress.Done + recorded.Trials,
            Failed = _progress.Failed + recorded.Failed,
        };
        var allFail = _progress.Failed == _progress.Done && _trialsRun >= Round.Probes && !_progress.IsComplete;
        if (allFail && _run.StopsEarly && _run.TrialSpec.Model.IsUsersCode)
            Stop(Ending.FirstTrialsFailed);
        else if (_progress.IsComplete && _run.FirstRound.IsLast)
            Stop(Ending.Complete);
    }

    private void OnRound(Round round)
    {
        (_progress, _roundAsked) = (round.Progress, round.Slices.Count == 0);
        _schedule.Add(round.Slices);
        if (round.Slices.Count == 0)
            Stop(Ending.Complete);
    }

    private void OnJournalFailed(Exception cause)
    {
        _aggregator = null;
        if (!_run.MayPass(cause) || Now - _storeDownSince > _run.EngineSettings.StorePatience)
        {
            _run.Ended.TrySetException(cause);
            return;
        }

        if (_storeDownSince is null)
            _run.OnNotice("the store does not answer; trying again");

        _storeDownSince ??= Now;
        Timers.StartSingleTimer(nameof(Reopen), new Reopen(), ReopenDelay);
    }

    private void OnTick()
    {
        foreach (
            var worker in _workers
                .SilentSince(Now - _run.EngineSettings.Silence)
                .Where(worker => !worker.Equals(_local))
        )
            Drop(worker, died: true);

        Publish();
    }

    private void Stop(Ending ending)
    {
        _ending ??= ending;
        _local?.Tell(new Halt());
    }

    private void End(Ending ending)
    {
        Publish();
        _ = _trouble is null ? _run.Ended.TrySetResult(ending) : _run.Ended.TrySetException(_trouble);
        Context.Stop(Self);
    }

    private void Publish() => _run.OnStatus(new RunStatus(_progress, _trialsRun, _workers.Statuses(Now)));

    private sealed record Reopen;
}
