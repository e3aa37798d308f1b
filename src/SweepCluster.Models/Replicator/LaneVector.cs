using System.Runtime.CompilerServices;

namespace SweepCluster.Models.Replicator;

/// <summary>What is kept for each lane of a <see cref="LaneGroup"/>.</summary>
internal enum Slot
{
    M1,
    M2,
    M3,
    M4,

    /// <summary>
    /// A mask: all ones for a share with no extra exponent, else 0, since it is too small to move any other.
    /// </summary>
    Visible1,
    Visible2,
    Visible3,
    Visible4,

    /// <summary>Epsilon, scaled from the exponent of the intolerant share to that of the tolerant one.</summary>
    Drift1,
    Drift2,
    C,
    OneMinusC,
    MinusEpsilon,
    RefusedSum,
    TolerantSum,
    RedSum,
    RedBefore,
}

/// <summary>One vector's worth of a group's lanes, or just one of them.</summary>
internal readonly ref struct LaneVector<T>(ref double first)
    where T : struct
{
    private readonly ref double _first = ref first;

    public ref T this[Slot slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<double, T>(ref Unsafe.Add(ref _first, (int)slot * LaneGroup.MaxLanes));
    }
}
