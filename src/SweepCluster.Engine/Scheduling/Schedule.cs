using SweepCluster.Trials;

namespace SweepCluster.Engine.Scheduling;

/// <summary>Decides which trials run where. Knows nothing of actors, and is told the time.</summary>
/// <param name="isBuiltIn">
/// A built-in model has no side effects, so a straggler's batch may be given to an idle worker as well.
/// </param>
/// <param name="firstId">
/// Far from any that an earlier coordinator used, so that a late result cannot be mistaken.
/// </param>
internal sealed class Schedule<TWorker>(Pace pace, bool isBuiltIn, long firstId = 1)
    where TWorker : notnull
{
    /// <summary>
    /// A batch that its worker still does not know after this long was lost on the way, or its result was.
    /// </summary>
    private static readonly TimeSpan Delivery = TimeSpan.FromSeconds(5);

    private readonly Backlog _backlog = new();
    private readonly Suspects _suspects = new(isBuiltIn ? Suspects.DeathsForBuiltInModel : Suspects.DeathsForOwnModel);
    private readonly Dictionary<TWorker, Member> _members = [];
    private readonly LinkedList<Loan> _undoubled = [];
    private long _nextId = firstId;
    private int _threads;
    private int _loans;
    private double _latestRate;

    public bool HasWaiting => _backlog.Trials > 0 || _suspects.Next is not null;
    public bool IsDone => !HasWaiting && _loans == 0;

    public void Add(IReadOnlyList<Slice> slices) => _backlog.Return(slices);

    public void Join(TWorker worker, int threads, int lanes)
    {
        if (_members.TryAdd(worker, new Member(threads, lanes)))
            _threads += threads;
    }

    public bool HasIdleThread(TWorker worker) => _members[worker].Loans.Count < _members[worker].Threads;

    public bool IsBusy(TWorker worker) => _members[worker].Loans.Count > 0;

    /// <summary>The next batch for a worker, or null if it has enough or there is none.</summary>
    public Batch? Assign(TWorker worker, TimeSpan now)
    {
        var member = _members[worker];
        var target = pace.TargetFor(_threads);
        if (member.Loans.Count >= member.Capacity || member.RunsAlone)
            return null;

        if (_suspects.Next is { } suspect)
            return suspect.RunsAlone && member.Loans.Count > 0 ? null : Lend(member, _suspects.Take(), now).Batch;

        if (_backlog.Trials > 0)
        {
            var trials = pace.TrialsFor(member.Rate ?? _latestRate, member.Lanes, _backlog.Trials, _threads);
            var loan = Lend(member, new Work(_backlog.Take(trials)), now);
            loan.Place = isBuiltIn ? _undoubled.AddLast(loan) : null;
            return loan.Batch;
        }

        if (
            !HasIdleThread(worker)
            || _undoubled.First?.Value is not { } oldest
            || oldest.Member == member
            || now - oldest.Since < 3 * target
        )
            return null;

        var twin = Lend(member, oldest.Work, now);
        _undoubled.RemoveFirst();
        (oldest.Twin, oldest.Place, twin.Twin) = (twin, null, oldest);
        return twin.Batch;
    }

    /// <summary>A worker has run the first trials of a batch. False if the batch is no longer its own.</summary>
    public bool Complete(TWorker worker, long batch, long trials, TimeSpan took)
    {
        if (!_members.TryGetValue(worker, out var member) || !member.Loans.TryGetValue(batch, out var loan))
            return false;

        if (trials > 0)
        {
            member.Rate = _latestRate = trials / Math.Max(took.TotalSeconds, 1e-6);
            member.WorksAhead = took < 2 * loan.Batch.Budget && member.Rate * loan.Batch.Budget.TotalSeconds > 4;
        }

        if (loan.Twin is { } twin)
            Close(twin);

        Close(loan);
        PutBack(loan.Work with { Slices = Backlog.After(loan.Work.Slices, trials) });
        return true;
    }

    /// <summary>Takes back what a worker was given some time ago, and says that it does not have.</summary>
    public void Reconcile(TWorker worker, IEnumerable<long> holding, TimeSpan now)
    {
        var loans = _members[worker].Loans;
        foreach (var loan in loans.Keys.Except(holding).Select(id => loans[id]).ToList())
        {
            // Missed twice, far apart: a result that is merely on its way would have come by now.
            loan.Missed ??= now;
            if (now - loan.Missed >= Delivery && Close(loan) is { } work)
                PutBack(work);
        }
    }

    /// <summary>
    /// Takes back all that a worker held. Returns the trials that are now known to kill their workers.
    /// </summary>
    public List<Slice> Release(TWorker worker, bool died)
    {
        var convicted = new List<Slice>();
        if (!_members.Remove(worker, out var member))
            return convicted;

        _threads -= member.Threads;
        foreach (var work in member.Loans.Values.ToList().Select(Close).OfType<Work>())
        {
            if (!died)
                PutBack(work);
            else if (_suspects.Blame(work) is { } trial)
                convicted.Add(trial);
        }

        return convicted;
    }

    private Loan Lend(Member member, Work work, TimeSpan now)
    {
        var loan = new Loan(member, work, new Batch(_nextId++, work.Slices, 2 * pace.TargetFor(_threads)), now);
        member.Loans.Add(loan.Batch.Id, loan);
        member.RunsAlone = work.RunsAlone;
        _loans++;
        return loan;
    }

    /// <summary>Ends a loan, and returns its work unless another worker has that too.</summary>
    private Work? Close(Loan loan)
    {
        loan.Member.Loans.Remove(loan.Batch.Id);
        loan.Member.RunsAlone &= !loan.Work.RunsAlone;
        _loans--;
        if (loan.Place is not null)
            _undoubled.Remove(loan.Place);
        if (loan.Twin is not { } twin)
            return loan.Work;

        (twin.Twin, loan.Twin) = (null, null);
        return null;
    }

    private void PutBack(Work work)
    {
        if (work.Deaths == 0)
            _backlog.Return(work.Slices);
        else if (work.Slices.Count > 0)
            _suspects.Return(work);
    }

    private sealed class Member(int threads, int lanes)
    {
        public int Threads => threads;
        public int Lanes => lanes;
        public Dictionary<long, Loan> Loans { get; } = [];
        public double? Rate { get; set; }
        public bool RunsAlone { get; set; }

        /// <summary>
        /// With short trials a few batches wait at the worker, to hide the round trip. Long ones never wait.
        /// </summary>
        public bool WorksAhead { get; set; }

        public int Capacity => WorksAhead ? threads + (threads + 7) / 8 : threads;
    }

    /// <summary>A batch in a worker's hands.</summary>
    private sealed class Loan(Member member, Work work, Batch batch, TimeSpan since)
    {
        public Member Member => member;
        public Work Work => work;
        public Batch Batch => batch;
        public TimeSpan Since => since;
        public TimeSpan? Missed { get; set; }
        public Loan? Twin { get; set; }
        public LinkedListNode<Loan>? Place { get; set; }
    }
}
