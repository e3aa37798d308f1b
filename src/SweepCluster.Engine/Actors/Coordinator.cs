using System.Diagnostics;
using Akka.Actor;
using SweepCluster.Engine.Messages;
using SweepCluster.Engine.Scheduling;
using SweepCluster.Ledgers;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Actors;

/// <summary>Carries messages between the workers, the schedule and the aggregator, until the job ends.</summary>
internal sealed class Coordinator : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ReopenDelay = TimeSpan.FromSeconds(1);

    private readonly Job _job;
    private readonly Schedule<IActorRef> _schedule;
    private readonly Outbox _outbox = new();
    private readonly Roster _roster = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<IActorRef> _idle = [];
    private IActorRef? _aggregator;
    private IActorRef? _local;
    private Progress _progress;
    private long _trialsRun;
    private bool _roundAsked;
    private Ending? _ending;
    private TimeSpan? _storeDownSince;

    public Coordinator(Job job)
    {
        _job = job;
        var pace = new Pace(job.Tuning.BatchTime, job.Tuning.BatchesPerSecond);
        _schedule = new Schedule<IActorRef>(pace, isBuiltIn: job.Recipe.Model is BuiltInSource, firstId: job.Id);

        On<Pull>(OnPull);
        On<Done>(done => OnDone(done.Result));
        On<Goodbye>(OnGoodbye);
        On<WorkerLost>(lost => Drop(lost.Worker, died: true));
        Receive<FileRequest>(request => FileSender.Answer(request, job, Sender));
        On<JournalOpened>(_ => OnJournalOpened());
        On<Recorded>(OnRecorded);
        On<Round>(OnRound);
        On<JournalFailed>(failed => OnJournalFailed(failed.Cause));
        Receive<Reopen>(_ => Context.ActorOf(job.Aggregator));
        On<Halt>(_ => Stop(Ending.Interrupted));
        On<Tick>(_ => OnTick());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private TimeSpan Now => _clock.Elapsed;

    protected override void PreStart()
    {
        _progress = _job.FirstRound.Progress;
        _schedule.Add(_job.FirstRound.Slices);
        _local = _job.LocalWorker is { } worker ? Context.ActorOf(worker(Self), "worker") : null;
        Context.ActorOf(_job.Aggregator);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);
    }

    /// <summary>An exception in an actor is a bug. A restart would hide it, and forget what is under way.</summary>
    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            _job.Ended.TrySetException(error);
            return Directive.Stop;
        });

    protected override void PreRestart(Exception reason, object message) => _job.Ended.TrySetException(reason);

    private void On<T>(Action<T> handle) =>
        Receive<T>(message =>
        {
            handle(message);
            Proceed();
        });

    /// <summary>Does whatever the latest message has made possible.</summary>
    private void Proceed()
    {
        if (_aggregator is not null && _outbox.Pack() is { } record)
            _aggregator.Tell(record);

        if (_ending is { } ending)
        {
            if (_outbox.IsEmpty && _local is null)
                End(ending);
        }
        else if (_schedule.HasWaiting && !_outbox.IsFull)
        {
            foreach (var worker in _idle)
                worker.Tell(new WorkAvailable(), ActorRefs.NoSender);

            _idle.Clear();
        }
        else if (_schedule.IsDone && _outbox.IsEmpty && _aggregator is not null && !_roundAsked)
        {
            _roundAsked = true;
            _aggregator.Tell(new NextRound());
        }
    }

    private void OnPull(Pull pull)
    {
        if (pull.Job != _job.Id)
        {
            Sender.Tell(new Welcome(_job.Id, _job.Recipe), ActorRefs.NoSender);
            return;
        }

        if (_roster[Sender] is null && !Sender.Equals(_local))
            _job.OnNotice($"worker joined: {pull.Machine}");

        _roster.Add(Sender, pull.Machine, Now);
        _roster.Heard(Sender, Now);
        _schedule.Join(Sender, pull.Machine.Threads, pull.Lanes);
        _schedule.Reconcile(Sender, pull.Holding, Now);
        Serve(Sender);
    }

    private void OnDone(BatchResult result)
    {
        if (_roster[Sender] is not { } machine)
            return;

        var counts = _schedule.Complete(Sender, result.Id, result.Trials, result.Took);
        _roster.Heard(Sender, Now, counts ? result.Trials : 0);
        if (counts)
            _outbox.Add(result.Outcomes, machine.ToString());

        Serve(Sender);
    }

    private void Serve(IActorRef worker)
    {
        while (_ending is null && !_outbox.IsFull && _schedule.Assign(worker, Now) is { } batch)
            worker.Tell(new Assignment(_job.Id, batch), ActorRefs.NoSender);

        // One that is draining, to run a suspect alone, asks again with its next result.
        if (_schedule.HasIdleThread(worker) && (!_schedule.HasWaiting || _outbox.IsFull))
            _idle.Add(worker);
    }

    private void OnGoodbye(Goodbye goodbye)
    {
        var isLocal = Sender.Equals(_local);
        if (goodbye.Trouble is { } trouble && isLocal && !_job.Listens)
            _job.Ended.TrySetException(new SweepException(trouble));
        else if (goodbye.Trouble is not null)
            _job.OnNotice($"a worker stepped aside: {goodbye.Trouble}");
        else if (!isLocal && _roster[Sender] is { } machine)
            _job.OnNotice($"worker left: {machine}");

        Drop(Sender, died: false);
        _local = isLocal ? null : _local;
    }

    private void Drop(IActorRef worker, bool died)
    {
        if (_roster[worker] is not { } machine)
            return;

        if (died)
            _job.OnNotice($"worker lost: {machine}; its trials go to others");

        _roster.Remove(worker);
        _idle.Remove(worker);
        foreach (var trial in _schedule.Release(worker, died))
        {
            var cell = new CellIdentity(_job.Recipe).Of(trial.Values);
            _outbox.Add(
                [new Outcome(cell.Key, Segment.Failed(trial.From, trial.To, Suspects.Verdict))],
                machine.ToString()
            );
        }
    }

    private void OnJournalOpened()
    {
        (_aggregator, _roundAsked) = (Sender, false);
        if (_outbox.Sent is { } unconfirmed)
            _aggregator.Tell(unconfirmed);
    }

    private void OnRecorded(Recorded recorded)
    {
        _outbox.Confirm();
        (_trialsRun, _storeDownSince) = (_trialsRun + recorded.Trials, null);
        _progress = _progress with
        {
            Done = _progress.Done + recorded.Trials,
            Failed = _progress.Failed + recorded.Failed,
        };
        var allFail = _progress.Failed == _progress.Done && _trialsRun >= Round.Probes && !_progress.IsComplete;
        if (allFail && _job.Recipe.Model is not BuiltInSource)
            Stop(Ending.Hopeless);
        else if (_progress.IsComplete && _job.FirstRound.IsLast)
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
        if (!_job.MayPass(cause) || Now - _storeDownSince > _job.Tuning.StorePatience)
        {
            _job.Ended.TrySetException(cause);
            return;
        }

        if (_storeDownSince is null)
            _job.OnNotice("the store does not answer; trying again");

        _storeDownSince ??= Now;
        Timers.StartSingleTimer(nameof(Reopen), new Reopen(), ReopenDelay);
    }

    private void OnTick()
    {
        foreach (var worker in _roster.SilentSince(Now - _job.Tuning.Silence).Where(worker => !worker.Equals(_local)))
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
        _job.Ended.TrySetResult(ending);
        Context.Stop(Self);
    }

    private void Publish() => _job.OnStatus(new RunStatus(_progress, _trialsRun, _roster.Statuses(Now)));

    private sealed record Reopen;
}
