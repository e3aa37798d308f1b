using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Models.Vectors;

namespace SweepCluster.Models.Replicator;

internal readonly record struct Start(double P1, double P2, double P3, double P4);

/// <summary>
/// The populations that step together, one in each lane. A step is a long chain of dependent operations, so several
/// vectors are interleaved to keep the processor busy.
/// </summary>
internal abstract class Bank
{
    public const int MaxLanes = 24;

    private const int CacheLine = 64;
    private const int Slots = (int)Slot.RedBefore + 1;

    private readonly double[] _memory = GC.AllocateArray<double>(Slots * MaxLanes + CacheLine, pinned: true);
    private readonly long[] _depths = new long[4 * MaxLanes];
    private readonly int _aligned;

    protected Bank(int lanes)
    {
        Lanes = lanes;
        _aligned = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & (CacheLine - 1)) / sizeof(double);
        for (var lane = 0; lane < lanes; lane++)
            Park(lane);
    }

    public int Lanes { get; }

    /// <summary>A bit for each lane in which some share has sunk.</summary>
    protected uint Deep { get; private set; }

    public ref double this[Slot slot, int lane] => ref _memory[_aligned + (int)slot * MaxLanes + lane];

    public static int LanesAt(int bits) => Math.Min(6 * bits / 64, MaxLanes);

    public static Bank Create(int bits) =>
        bits switch
        {
            512 => new Bank<Lanes512>(),
            256 => new Bank<Lanes256>(),
            128 => new Bank<Lanes128>(),
            _ => new Bank<Lanes64>(),
        };

    /// <summary>Steps every lane, and adds to the sums.</summary>
    public abstract void Advance(int steps);

    /// <summary>
    /// Steps every lane, but stops once red has risen through one half in any. Returns the steps taken.
    /// </summary>
    public abstract int AdvanceToCrossing(int steps, out uint crossed);

    /// <summary>A bit for each lane with a mantissa that is negative, or due for another depth.</summary>
    public abstract uint OutOfRange();

    public double Share(int index, int lane) => this[Slot.M1 + index, lane] * this[Slot.Visible1 + index, lane];

    public double Red(int lane) => Share(0, lane) + Share(2, lane);

    public void Fill(int lane, double c, double epsilon, Start start)
    {
        (this[Slot.C, lane], this[Slot.OneMinusC, lane], this[Slot.MinusEpsilon, lane]) = (c, 1 - c, -epsilon);
        (this[Slot.M1, lane], this[Slot.M2, lane], this[Slot.M3, lane], this[Slot.M4, lane]) = start;
        _depths.AsSpan(4 * lane, 4).Clear();
        ClearSums(lane);
        Rescale(lane);
    }

    /// <summary>Puts an idle lane on a fixed point, where it needs no attention.</summary>
    public void Park(int lane) => Fill(lane, 0.5, 0, new Start(1, 0, 0, 0));

    public void ClearSums(int lane) =>
        this[Slot.RefusedSum, lane] = this[Slot.TolerantSum, lane] = this[Slot.RedSum, lane] = 0;

    /// <summary>Brings a lane's mantissas back into range. False if a share has turned negative.</summary>
    public bool Rescale(int lane)
    {
        var depths = _depths.AsSpan(4 * lane, 4);
        var epsilon = -this[Slot.MinusEpsilon, lane];
        for (var i = 0; i < 4; i++)
        {
            ref var mantissa = ref this[Slot.M1 + i, lane];
            if (mantissa < 0 && epsilon > this[Slot.C, lane])
                return false;

            // Otherwise no factor of the map is negative, except by rounding, right at a corner.
            mantissa = Math.Abs(mantissa);
            Depth.Normalise(ref mantissa, ref depths[i]);
        }

        for (var tag = 0; tag < 2; tag++)
        {
            // A tolerant share that starts far below what the drift will bring it takes the depth of its source.
            if (
                epsilon > 0
                && (this[Slot.M1 + tag, lane] == 0 || depths[tag] > depths[tag + 2] + 2)
                && this[Slot.M3 + tag, lane] > 0
            )
                (this[Slot.M1 + tag, lane], depths[tag]) = (0, depths[tag + 2]);

            var level = depths[tag] == depths[tag + 2] || this[Slot.M3 + tag, lane] == 0;
            this[Slot.Drift1 + tag, lane] = level ? epsilon : Depth.Drift(epsilon, depths[tag], depths[tag + 2]);
        }

        for (var i = 0; i < 4; i++)
            this[Slot.Visible1 + i, lane] = depths[i] == 0 ? 1 : 0;

        Deep = (depths[0] | depths[1] | depths[2] | depths[3]) == 0 ? Deep & ~(1u << lane) : Deep | (1u << lane);
        return true;
    }

    /// <summary>Takes the lowest lane out of a set of them.</summary>
    public static bool TryPop(ref uint lanes, out int lane)
    {
        lane = BitOperations.TrailingZeroCount(lanes);
        lanes &= lanes - 1;
        return lane < MaxLanes;
    }
}

/// <summary>
/// The loops, at one vector width. They are marked for aggressive optimisation so that they are compiled for the
/// processor at hand, and never taken from precompiled code.
/// </summary>
internal sealed class Bank<T>() : Bank(LanesAt(64 * T.Count))
    where T : struct, ILanes<T>
{
    public override void Advance(int steps) => _ = Deep == 0 ? Loop<No, No>(steps, out _) : Loop<Yes, No>(steps, out _);

    public override int AdvanceToCrossing(int steps, out uint crossed) => Loop<Yes, Yes>(steps, out crossed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override uint OutOfRange()
    {
        var (floor, ceiling, zero) = (T.All(Depth.Floor), T.All(Depth.Ceiling), T.All(0));
        var found = 0u;
        for (var first = 0; first < Lanes; first += T.Count)
        {
            var lanes = new Chain<T>(ref this[Slot.M1, first]);
            var least = T.Min(T.Min(lanes[Slot.M1], lanes[Slot.M2]), T.Min(lanes[Slot.M3], lanes[Slot.M4]));
            var most = T.Max(T.Max(lanes[Slot.M1], lanes[Slot.M2]), T.Max(lanes[Slot.M3], lanes[Slot.M4]));
            if ((T.Below(least, floor) | T.Below(ceiling, most)) == 0)
                continue;

            // A share of exactly 0 is in range.
            for (var slot = Slot.M1; slot <= Slot.M4; slot++)
            {
                var m = lanes[slot];
                found |= ((T.Below(m, floor) & T.Below(zero, m)) | T.Below(m, zero) | T.Below(ceiling, m)) << first;
            }
        }

        return found;
    }

    private int Loop<TDeep, TCrossings>(int steps, out uint crossed)
        where TDeep : struct, ISwitch
        where TCrossings : struct, ISwitch =>
        Lanes == 3 * T.Count
            ? InRegisters<TDeep, TCrossings>(steps, out crossed)
            : InMemory<TDeep, TCrossings>(steps, out crossed);

    /// <summary>With fewer registers than AVX-512 has, the vectors take turns, and wait in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int InMemory<TDeep, TCrossings>(int steps, out uint crossed)
        where TDeep : struct, ISwitch
        where TCrossings : struct, ISwitch
    {
        ref var memory = ref this[Slot.M1, 0];
        var (taken, rose, end) = (0, 0u, Lanes);
        do
        {
            for (nint first = 0; first < end; first += T.Count)
            {
                var lanes = new Chain<T>(ref Unsafe.Add(ref memory, first));
                var shares = Shares<T>.Load(lanes);
                shares.Step<TDeep>(lanes);
                shares.Store<TCrossings>(lanes);
                if (TCrossings.On)
                    rose |= shares.RedRose(lanes) << (int)first;
            }
        } while (++taken < steps && rose == 0);

        crossed = rose;
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int InRegisters<TDeep, TCrossings>(int steps, out uint crossed)
        where TDeep : struct, ISwitch
        where TCrossings : struct, ISwitch
    {
        var first = new Chain<T>(ref this[Slot.M1, 0]);
        var second = new Chain<T>(ref this[Slot.M1, T.Count]);
        var third = new Chain<T>(ref this[Slot.M1, 2 * T.Count]);
        var a = Shares<T>.Load(first);
        var b = Shares<T>.Load(second);
        var c = Shares<T>.Load(third);
        var (taken, rose) = (0, 0u);
        do
        {
            a.Step<TDeep>(first);
            b.Step<TDeep>(second);
            c.Step<TDeep>(third);
            if (TCrossings.On)
                rose = a.RedRose(first) | (b.RedRose(second) << T.Count) | (c.RedRose(third) << (2 * T.Count));
        } while (++taken < steps && rose == 0);

        a.Store<TCrossings>(first);
        b.Store<TCrossings>(second);
        c.Store<TCrossings>(third);
        crossed = rose;
        return taken;
    }
}
