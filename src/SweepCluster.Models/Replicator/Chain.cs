using System.Runtime.CompilerServices;
using SweepCluster.Models.Vectors;

namespace SweepCluster.Models.Replicator;

/// <summary>What is kept for each lane of a <see cref="Bank"/>.</summary>
internal enum Slot
{
    M1,
    M2,
    M3,
    M4,

    /// <summary>1 for a share at depth 0; otherwise 0, since it is then too small to move any other.</summary>
    Visible1,
    Visible2,
    Visible3,
    Visible4,

    /// <summary>Epsilon, scaled from the depth of the intolerant share to that of the tolerant one.</summary>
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

/// <summary>One vector's worth of a bank's lanes.</summary>
internal readonly ref struct Chain<T>(ref double first)
    where T : struct, ILanes<T>
{
    private readonly ref double _first = ref first;

    public T this[Slot slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Load(ref Unsafe.Add(ref _first, (int)slot * Bank.MaxLanes));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => T.Store(value, ref Unsafe.Add(ref _first, (int)slot * Bank.MaxLanes));
    }
}
