using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Models.Riolo;

/// <summary>A 32-bit value for each agent, read and written sixteen agents at a time.</summary>
internal readonly struct Trait
{
    public const int Lanes = 16;

    /// <summary>Up to this many agents fit in eight registers, where a permute finds them faster than a gather.</summary>
    private const int InRegisters = 8 * Lanes;

    private const int CacheLine = 64;

    private readonly int[] _memory;
    private readonly int _aligned;
    private readonly int _agents;

    public Trait(int agents)
    {
        _agents = agents;
        _memory = GC.AllocateArray<int>(Math.Max(agents, InRegisters) + 2 * Lanes, pinned: true);
        _aligned = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & (CacheLine - 1)) / sizeof(int);
    }

    /// <summary>Unchecked: every index in a population is an agent's, or lies in the padding after the last.</summary>
    public ref int First => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_memory), _aligned);

    /// <summary>The values of sixteen agents, from this one on.</summary>
    public Vector512<int> this[int first]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.LoadUnsafe(ref First, (uint)first);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.StoreUnsafe(ref First, (uint)first);
    }

    /// <summary>The values of any sixteen agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<int> Of(Vector512<int> agents)
    {
        if (!Avx512F.IsSupported || _agents > InRegisters)
            return Vector512.Create(Gather(agents.GetLower()), Gather(agents.GetUpper()));

        // Each permute covers 32 agents; bits 5 and 6 of the index say which of the four is meant.
        var second = Vector512.LessThan(agents << 26, Vector512<int>.Zero);
        var low = Vector512.ConditionalSelect(second, Among32(32, agents), Among32(0, agents));
        var high = Vector512.ConditionalSelect(second, Among32(96, agents), Among32(64, agents));
        return Vector512.ConditionalSelect(Vector512.GreaterThan(agents, Vector512.Create(63)), high, low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<int> Among32(int first, Vector512<int> agents) =>
        Avx512F.PermuteVar16x32x2(this[first], agents, this[first + Lanes]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector256<int> Gather(Vector256<int> agents)
    {
        var values = (int*)Unsafe.AsPointer(ref First);
        return Avx2.IsSupported ? Avx2.GatherVector256(values, agents, sizeof(int)) : OneByOne(values, agents);
    }

    private static unsafe Vector256<int> OneByOne(int* values, Vector256<int> at) =>
        Vector256.Create(
            values[at[0]],
            values[at[1]],
            values[at[2]],
            values[at[3]],
            values[at[4]],
            values[at[5]],
            values[at[6]],
            values[at[7]]
        );
}
