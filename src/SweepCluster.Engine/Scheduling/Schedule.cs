using SweepCluster.Trials;

namespace SweepCluster.Engine.Scheduling;

/// <summary>Decides which trials run where. Knows nothing of actors, and is told the time.</summary>
/// <param name="isBuiltIn">
/// A built-in model has no side effects, so a straggler's batch may be given to an idle worker as well.
/// </param>
/// <param name="firstId">
/// Far from any that an earlier coordinator used, so that a late result cannot be mistaken.
/// </param>
internal sealed class Schedule<TWorker>(BatchSizer sizer, bool isBuiltIn, long firstId = 1)
    where TWorker : notnull
{
    /// <summary>
    /// A batch that its worker still does not know after this long was lost on the way, or its result was.
    /// </summary>
    private static readonly TimeSpan Delivery = TimeSpan.FromSeconds(5);

    private readonly Backlog _backlog = new();
    private readonly CrashCounts _crashes = new(
        isBuiltIn ? CrashCounts.CrashesForBuiltInModel : CrashCounts.CrashesForOwnModel
    );
    private readonly Dictionary<TWorker, WorkerState> _workers = [];
    private readonly LinkedList<Assigned> _notDuplicated = [];
    private long _nextId = firstId;
    private int _threads;
    private int _batches;
    private double _latestRate;

    public bool HasWaiting => _backlog.Trials > 0 || _crashes.Next is not null;
    public bool IsDone => !HasWaiting && _batches == 0;

    public void Add(IReadOnlyList<Slice> slices) => _backlog.Return(slices);

    public void Join(TWorker worker, int threads, int lanes)
    {
        if (_workers.TryAdd(worker, new WorkerState(threads, lanes)))
            _threads += threads;
    }

    public bool HasIdleThread(TWorker worker) => _workers[worker].Batches.Count < _workers[worker].Threads;

    public bool IsBusy(TWorker worker) => _workers[worker].Batches.Count > 0;

    /// <summary>The next batch for a worker, or null if it has enough or there is none.</summary>
    public Batch? Assign(TWorker worker, TimeSpan now)
    {
        var state = _workers[worker];
        var target = sizer.TargetFor(_threads);
        if (state.Batches.Count >= state.Capacity || state.RunsAlone)
            return null;

        if (_crashes.Next is { } suspect)
            return suspect.RunsAlone && state.Batches.Count > 0 ? null : Give(state, _crashes.Take(), now).Batch;

        if (_backlog.Trials > 0)
        {
            var trials = sizer.TrialsFor(state.Rate ?? _latestRate, state.Lanes, _backlog.Trials, _threads);
            var assigned = Give(state, new Work(_backlog.Take(trials)), now);
            assigned.Place = isBuiltIn ? _notDuplicated.AddLast(assigned) : null;
            return assigned.Batch;
        }

        if (
            !HasIdleThread(worker)
            || _notDuplicated.First?.Value is not { } oldest
            || oldest.WorkerState == state
            || now - oldest.Since < 3 * target
        )
            return null;

        var duplicate = Give(state, oldest.Work, now);
        _notDuplicated.RemoveFirst();
        (oldest.Duplicate, oldest.Place, duplicate.Duplicate) = (duplicate, null, oldest);
        return duplicate.Batch;
    }

    /// <summary>A worker has run the first trials of a batch. False if the batch is no longer its own.</summary>
    public bool Complete(TWorker worker, long batch, long trials, TimeSpan took)
    {
        if (!_workers.TryGetValue(worker, out var state) || !state.Batches.TryGetValue(batch, out var assigned))
            return false;

        if (trials > 0)
        {
            state.Rate = _latestRate = trials / Math.Max(took.TotalSeconds, 1e-6);
            state.WorksAhead = took < 2 * assigned.Batch.Budget && state.Rate * assigned.Batch.Budget.TotalSeconds > 4;
        }

        if (assigned.Duplicate is { } duplicate)
            Close(duplicate);

        Close(assigned);
        PutBack(assigned.Work with { Slices = Backlog.After(assigned.Work.Slices, trials) });
        return true;
    }

    /// <summary>Takes back what a worker was given some time ago, and says that it does not have.</summary>
    public void Reconcile(TWorker worker, IEnumerable<long> holding, TimeSpan now)
    {
        var batches = _workers[worker].Batches;
        foreach (var assigned in batches.Keys.Except(holding).Select(id => batches[id]).ToList())
        {
            // Missed twice, far apart: a result that is merely on its way would have come by now.
            assigned.Missed ??= now;
            if (now - assigned.Missed >= Delivery && Close(assigned) is { } work)
                PutBack(work);
        }
    }

    /// <summary>
    /// Takes back all that a worker held. Returns the trials that are now known to kill their workers.
    /// </summary>
    public List<Slice> Release(TWorker worker, bool died)
    {
        var failed = new List<Slice>();
        if (!_workers.Remove(worker, out var state))
            return failed;

        _threads -= state.Threads;
        foreach (var work in state.Batches.Values.ToList().Select(Close).OfType<Work>())
        {
            if (!died)
                PutBack(work);
            else if (_crashes.Count(work) is { } trial)
                failed.Add(trial);
        }

        return failed;
    }

    private Assigned Give(WorkerState state, Work work, TimeSpan now)
    {
        var assigned = new Assigned(state, work, new Batch(_nextId++, work.Slices, 2 * sizer.TargetFor(_threads)), now);
        state.Batches.Add(assigned.Batch.Id, assigned);
        state.RunsAlone = work.RunsAlone;
        _batches++;
        return assigned;
    }

    /// <summary>Takes a batch off its worker, and returns its work unless another worker has that too.</summary>
    private Work? Close(Assigned assigned)
    {
        assigned.WorkerState.Batches.Remove(assigned.Batch.Id);
        assigned.WorkerState.RunsAlone &= !assigned.Work.RunsAlone;
        _batches--;
        if (assigned.Place is not null)
            _notDuplicated.Remove(assigned.Place);
        if (assigned.Duplicate is not { } duplicate)
            return assigned.Work;

        (duplicate.Duplicate, assigned.Duplicate) = (null, null);
        return null;
    }

    private void PutBack(Work work)
    {
        if (work.Crashes == 0)
            _backlog.Return(work.Slices);
        else if (work.Slices.Count > 0)
            _crashes.Return(work);
    }

    private sealed class WorkerState(int threads, int lanes)
    {
        public int Threads => threads;
        public int Lanes => lanes;
        public Dictionary<long, Assigned> Batches { get; } = [];
        public double? Rate { get; set; }
        public bool RunsAlone { get; set; }

        /// <summary>
        /// With short trials a few batches wait at the worker, to hide the round trip. Long ones never wait.
        /// </summary>
        public bool WorksAhead { get; set; }

        public int Capacity => WorksAhead ? threads + (threads + 7) / 8 : threads;
    }

    /// <summary>A batch that a worker has been given, and has not answered.</summary>
    private sealed class Assigned(WorkerState state, Work work, Batch batch, TimeSpan since)
    {
        public WorkerState WorkerState => state;
        public Work Work => work;
        public Batch Batch => batch;
        public TimeSpan Since => since;
        public TimeSpan? Missed { get; set; }
        public Assigned? Duplicate { get; set; }
        public LinkedListNode<Assigned>? Place { get; set; }
    }
}
