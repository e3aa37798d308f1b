using System.Runtime.CompilerServices;
using SweepCluster.Models.Vectors;

namespace SweepCluster.Models.Riolo;

/// <summary>
/// One vector's worth of the sixteen xoshiro128+ generators of a population. Agent n draws from generator n mod 16
/// at every vector width. Only the upper bits are used, since the lowest are weak.
/// </summary>
/// <param name="state">The first generator's first word. Its other three follow at intervals of sixteen.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct LaneRandom<T>(int* state)
    where T : struct, IWords<T>
{
    private T _s0 = T.Load(state);
    private T _s1 = T.Load(state + Population.Generators);
    private T _s2 = T.Load(state + 2 * Population.Generators);
    private T _s3 = T.Load(state + 3 * Population.Generators);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(int* state)
    {
        T.Store(_s0, state);
        T.Store(_s1, state + Population.Generators);
        T.Store(_s2, state + 2 * Population.Generators);
        T.Store(_s3, state + 3 * Population.Generators);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Bits()
    {
        var result = _s0 + _s3;
        var shifted = _s1 << 9;
        _s3 ^= _s1;
        _s1 = T.Xor(_s2, _s0, _s1);
        _s2 = T.Xor(_s2, _s0, shifted);
        _s0 ^= _s3;
        _s3 = T.RotateLeft(_s3, 11);
        return result;
    }

    /// <summary>Multiples of 2^-24 below 1, whose differences a float holds exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Uniform() => T.ToFloats(Bits() >>> 8, 1f / (1 << 24));

    /// <summary>Holds with a probability given in units of 2^-30.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Chance(T odds) => T.Below(Bits() >>> 2, odds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Below(T count) => T.Scale(Bits(), count);

    /// <summary>For each agent, one of so many others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T OtherThan(T self, T others)
    {
        var pick = Below(others);
        return pick + T.All(1) + T.Below(pick, self);
    }
}
