namespace SweepCluster;

/// <summary>
/// Keeps the lanes of a vector model filled with trials, and calls on a subclass whenever one of them is due. Time
/// passes in blocks, and trials start only between them. So whatever happens at the end of a block happens at fixed
/// steps of a trial's own, and its bits cannot depend on its neighbours.
/// </summary>
internal abstract class LaneScheduler(ITrialQueue trials, int lanes)
{
    private const int Block = 64;

    private readonly Trial?[] _trials = new Trial?[lanes];
    private readonly long[] _started = new long[lanes];
    private readonly long[] _due = [.. Enumerable.Repeat(long.MaxValue, lanes)];
    private long _now;
    private long _soonest = long.MaxValue;
    private int _busy;
    private bool _hasMore = true;

    /// <summary>No lane after this one holds a trial.</summary>
    protected int LastBusy { get; private set; }

    public void Run()
    {
        for (Refill(); _busy > 0; Refill())
        {
            trials.Cancellation.ThrowIfCancellationRequested();
            for (var end = _now + Block; _now < end && _busy > 0; )
            {
                WakeThoseDue();
                var steps = (int)(Math.Min(end, _soonest) - _now);
                Advance(steps);
                _now += steps;
            }

            EndBlock();
            WakeThoseDue();
        }
    }

    /// <summary>A trial has been put into a lane, which must now be set to wake at some step, 0 included.</summary>
    protected abstract void Begin(int lane, Trial trial);

    /// <summary>
    /// The lane has reached the step that it was to be woken at. It must finish, or name a later step.
    /// </summary>
    protected abstract void Wake(int lane, Trial trial);

    protected abstract void Advance(int steps);

    protected virtual void EndBlock() { }

    protected long StepOf(int lane) => _now - _started[lane];

    protected Trial? TrialIn(int lane) => _trials[lane];

    protected void WakeAt(int lane, long step) => _soonest = Math.Min(_soonest, _due[lane] = _started[lane] + step);

    protected void Finish(int lane)
    {
        trials.Finish(_trials[lane]!);
        (_trials[lane], _due[lane]) = (null, long.MaxValue);
        _busy--;
        while (LastBusy > 0 && _trials[LastBusy] is null)
            LastBusy--;
    }

    private void Refill()
    {
        for (var lane = 0; _hasMore && _busy < lanes && lane < lanes; lane++)
        {
            if (_trials[lane] is not null)
                continue;

            _hasMore = (_trials[lane] = trials.Take()) is not null;
            if (_trials[lane] is not { } trial)
                return;

            (_started[lane], LastBusy) = (_now, Math.Max(LastBusy, lane));
            _busy++;
            Begin(lane, trial);
        }
    }

    private void WakeThoseDue()
    {
        if (_soonest > _now)
            return;

        for (int lane; (lane = _due.AsSpan().IndexOf(_now)) >= 0; )
            Wake(lane, _trials[lane]!);

        _soonest = _due.Min();
    }
}
