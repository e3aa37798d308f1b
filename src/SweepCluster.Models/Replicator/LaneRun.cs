namespace SweepCluster.Models.Replicator;

/// <summary>
/// Keeps a group's lanes filled with trials, and calls on a subclass whenever one of them is due.
/// Time passes in blocks. Trials start and are rescaled only between blocks, so that both happen at fixed steps of
/// a trial's own, whatever its neighbours do: its bits cannot depend on them.
/// </summary>
internal abstract class LaneRun(ITrialQueue trials, int bits)
{
    public const string NegativeShare =
        "a share turned negative: with epsilon above c, the start is too near a purely intolerant population";

    /// <summary>
    /// In one step a share shrinks by a factor of about c at the most, and a block must not underflow it.
    /// </summary>
    private const int Block = 64;

    private const int ShortBlock = 8;
    private const double SmallCost = 1.0 / 4096;

    private readonly Trial?[] _trials = new Trial?[LaneGroup.MaxLanes];
    private readonly long[] _started = new long[LaneGroup.MaxLanes];
    private readonly long[] _due = new long[LaneGroup.MaxLanes];
    private Trial? _next;
    private long _now;
    private long _soonest;

    protected LaneGroup LaneGroup { get; } = LaneGroup.Create(bits);

    /// <summary>A bit for each lane that holds a trial.</summary>
    protected uint Busy { get; private set; }

    public void Run()
    {
        // Trials that need another length of block wait until the group is empty.
        for (_next = trials.Take(); _next is not null; )
        {
            var block = BlockFor(_next);
            Array.Fill(_due, _soonest = long.MaxValue);
            for (Refill(block); Busy != 0; Refill(block))
            {
                trials.Cancellation.ThrowIfCancellationRequested();
                RunBlock(block);
            }
        }
    }

    /// <summary>A trial has been put into a lane, which must now be set to wake at some step.</summary>
    protected abstract void Begin(int lane, Trial trial);

    /// <summary>
    /// The lane has reached the step that it was to be woken at. It must finish, or name a later step.
    /// </summary>
    protected abstract void Wake(int lane, Trial trial);

    /// <summary>Takes at most so many steps, and returns how many it took.</summary>
    protected abstract int Advance(int steps);

    protected long StepOf(int lane) => _now - _started[lane];

    protected Trial? TrialIn(int lane) => _trials[lane];

    protected void WakeAt(int lane, long step) => _soonest = Math.Min(_soonest, _due[lane] = _started[lane] + step);

    protected void Finish(int lane)
    {
        trials.Finish(_trials[lane]!);
        (_trials[lane], _due[lane]) = (null, long.MaxValue);
        Busy &= ~(1u << lane);
        if (_next is null)
            LaneGroup.Park(lane);
    }

    private void FailNegative(int lane)
    {
        _trials[lane]!.Fail(NegativeShare);
        Finish(lane);
    }

    private static int BlockFor(Trial trial) => trial.Number("c") < SmallCost ? ShortBlock : Block;

    /// <summary>
    /// Looks at the first step by itself, since a block may be over before a short trial's sign is seen.
    /// </summary>
    private static bool TurnsNegative(Start p, double c, double epsilon)
    {
        var (red, blue) = (p.P1 + p.P3, p.P2 + p.P4);
        var @base = 1 + (1 - c) * (p.P3 * blue + p.P4 * red);
        return p.P3 * (@base - p.P4 + c * blue - epsilon) < 0 || p.P4 * (@base - p.P3 + c * red - epsilon) < 0;
    }

    private void Refill(int block)
    {
        var idle = ~Busy & (uint.MaxValue >> (LaneGroup.MaxLanes - LaneGroup.Lanes));
        while (_next is not null && LaneGroup.TryPop(ref idle, out var lane) && BlockFor(_next) == block)
        {
            (_trials[lane], _started[lane]) = (_next, _now);
            Busy |= 1u << lane;
            var (c, epsilon, start) = (_next.Number("c"), _next.Number("epsilon"), StartingShares.Of(_next));
            LaneGroup.Fill(lane, c, epsilon, start);
            if (epsilon > c && TurnsNegative(start, c, epsilon))
                FailNegative(lane);
            else
                Begin(lane, _next);

            _next = trials.Take();
        }
    }

    private void RunBlock(int block)
    {
        var end = _now + block;
        while (_now < end && Busy != 0)
        {
            _now += Advance((int)(Math.Min(end, _soonest) - _now));
            if (_now == _soonest)
                WakeThoseDue();
        }

        for (var lanes = LaneGroup.OutOfRange(); LaneGroup.TryPop(ref lanes, out var lane); )
        {
            if (_trials[lane] is null)
                LaneGroup.Park(lane);
            else if (!LaneGroup.Rescale(lane))
                FailNegative(lane);
        }
    }

    private void WakeThoseDue()
    {
        for (int lane; (lane = _due.AsSpan().IndexOf(_now)) >= 0; )
            Wake(lane, _trials[lane]!);

        _soonest = _due.Min();
    }
}
