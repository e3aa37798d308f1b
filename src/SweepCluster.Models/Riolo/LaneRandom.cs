using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Models.Riolo;

/// <summary>
/// Sixteen xoshiro128+ generators side by side. There are sixteen on every machine: where the vectors are narrower,
/// the runtime does each operation in pieces. Only the upper bits are used, since the lowest are weak.
/// </summary>
internal struct LaneRandom(RandomSource seeds)
{
    private Vector512<uint> _s0 = Seed(seeds);
    private Vector512<uint> _s1 = Seed(seeds);
    private Vector512<uint> _s2 = Seed(seeds);
    private Vector512<uint> _s3 = Seed(seeds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<uint> Bits()
    {
        var (result, shifted) = (_s0 + _s3, _s1 << 9);
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = (_s3 << 11) | (_s3 >>> 21);
        return result;
    }

    /// <summary>Multiples of 2^-24 below 1, whose differences a float holds exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Uniform() => Vector512.ConvertToSingle((Bits() >>> 8).AsInt32()) * (1f / (1 << 24));

    /// <summary>All ones with a probability given in units of 2^-30.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<int> Chance(int odds) => Vector512.LessThan((Bits() >>> 2).AsInt32(), Vector512.Create(odds));

    /// <summary>For each agent, one of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<int> OtherThan(Vector512<int> self, int agents)
    {
        // The upper half of bits × (agents - 1), for the even lanes and then for the odd ones.
        var (bits, others) = (Bits().AsUInt64(), Vector512.Create((ulong)agents - 1));
        var odd = Times(bits >>> 32, others) & Vector512.Create(0xFFFFFFFF00000000);
        var pick = ((Times(bits, others) >>> 32) | odd).AsInt32();
        return pick + Vector512<int>.One + Vector512.LessThan(pick, self);
    }

    /// <summary>The products of the lower halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Times(Vector512<ulong> a, Vector512<ulong> b) =>
        Avx512F.IsSupported ? Avx512F.Multiply(a.AsUInt32(), b.AsUInt32()) : (a & Vector512.Create(0xFFFFFFFFUL)) * b;

    private static Vector512<uint> Seed(RandomSource seeds) =>
        Vector512.Create([.. Enumerable.Range(0, 8).Select(_ => seeds.Bits())]).AsUInt32();
}
