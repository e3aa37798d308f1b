using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Models.Vectors;

/// <summary>For AVX-512. It runs elsewhere too, slowly, so that any machine can test it.</summary>
internal readonly unsafe struct Words512(Vector512<int> vector) : IWords<Words512>
{
    /// <summary>A table this short fits in eight registers, where permutes search it faster than a gather.</summary>
    private const int InRegisters = 128;

    private readonly Vector512<int> _v = vector;

    public static int Count => 16;

    public static Words512 From(int first) => new(Vector512<int>.Indices + Vector512.Create(first));

    public static Words512 All(int value) => new(Vector512.Create(value));

    public static Words512 Load(int* first) => new(Vector512.Load(first));

    public static void Store(Words512 words, int* first) => words._v.Store(first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 Gather(int* table, nint length, int* indices)
    {
        if (length > InRegisters)
            return new(Vector512.Create(Lookup.Eight(table, indices), Lookup.Eight(table, indices + 8)));

        // Each permute covers 32 words; bits 5 and 6 of the index say which of the four is meant.
        var at = Vector512.Load(indices);
        var second = Vector512.LessThan(at << 26, Vector512<int>.Zero);
        var low = Vector512.ConditionalSelect(second, Among32(table + 32, at), Among32(table, at));
        var high = Vector512.ConditionalSelect(second, Among32(table + 96, at), Among32(table + 64, at));
        return new(Vector512.ConditionalSelect(Vector512.GreaterThan(at, Vector512.Create(63)), high, low));
    }

    public static Words512 Below(Words512 a, Words512 b) => new(Vector512.LessThan(a._v, b._v));

    public static Words512 Select(Words512 condition, Words512 then, Words512 otherwise) =>
        new(Vector512.ConditionalSelect(condition._v, then._v, otherwise._v));

    public static ulong Bits(Words512 condition) => condition._v.ExtractMostSignificantBits();

    public static int Sum(Words512 words) => Vector512.Sum(words._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 Scale(Words512 words, Words512 count)
    {
        var pairs = words._v.AsUInt64();
        var odd = LowerTimes(pairs >>> 32, count) & Vector512.Create(0xFFFFFFFF00000000);
        return new(((LowerTimes(pairs, count) >>> 32) | odd).AsInt32());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words512 RotateLeft(Words512 words, [ConstantExpected] byte bits) =>
        new(Avx512F.IsSupported ? Avx512F.RotateLeft(words._v, bits) : (words._v << bits) | (words._v >>> (32 - bits)));

    public static Words512 ToFloats(Words512 words, float unit) =>
        new((Vector512.ConvertToSingle(words._v) * unit).AsInt32());

    public static Words512 Distance(Words512 a, Words512 b) =>
        new(Vector512.Abs(a._v.AsSingle() - b._v.AsSingle()).AsInt32());

    public static Words512 operator +(Words512 a, Words512 b) => new(a._v + b._v);

    public static Words512 operator -(Words512 a, Words512 b) => new(a._v - b._v);

    public static Words512 operator *(Words512 a, Words512 b) => new(a._v * b._v);

    public static Words512 operator &(Words512 a, Words512 b) => new(a._v & b._v);

    public static Words512 operator ^(Words512 a, Words512 b) => new(a._v ^ b._v);

    public static Words512 operator <<(Words512 a, int bits) => new(a._v << bits);

    public static Words512 operator >>>(Words512 a, int bits) => new(a._v >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> LowerTimes(Vector512<ulong> pairs, Words512 count) =>
        Avx512F.IsSupported
            ? Avx512F.Multiply(pairs.AsUInt32(), count._v.AsUInt32())
            : (pairs & Vector512.Create((ulong)uint.MaxValue)) * (ulong)count._v[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Among32(int* table, Vector512<int> at) =>
        Avx512F.IsSupported
            ? Avx512F.PermuteVar16x32x2(Vector512.Load(table), at, Vector512.Load(table + 16))
            : Lookup.OneByOne(table, at & Vector512.Create(31));
}
