using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Models.Vectors;

/// <summary>
/// A few 32-bit words worked on at once. They count as whole numbers, except where a float's bits are meant.
/// A comparison gives all ones, which is -1, where it holds.
/// </summary>
internal unsafe interface IWords<TSelf>
    where TSelf : struct, IWords<TSelf>
{
    static abstract int Count { get; }

    /// <summary>first, first + 1, and so on.</summary>
    static abstract TSelf From(int first);

    static abstract TSelf All(int value);

    static abstract TSelf Load(int* first);

    static abstract void Store(TSelf words, int* first);

    /// <summary>The table's value at each index.</summary>
    /// <param name="length">The indices lie below this. Whatever it is, 128 words of the table can be read.</param>
    static abstract TSelf Gather(int* table, int length, TSelf indices);

    static abstract TSelf Below(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf condition, TSelf then, TSelf otherwise);

    /// <summary>A bit for each lane in which a condition holds.</summary>
    static abstract ulong Bits(TSelf condition);

    static abstract int Sum(TSelf words);

    /// <summary>The upper half of the unsigned product: for random words, a random number below the count.</summary>
    static abstract TSelf Scale(TSelf words, uint count);

    /// <summary>The floats words × unit.</summary>
    static abstract TSelf ToFloats(TSelf words, float unit);

    /// <summary>|a - b|, of floats.</summary>
    static abstract TSelf Distance(TSelf a, TSelf b);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator <<(TSelf a, int bits);

    static abstract TSelf operator >>>(TSelf a, int bits);
}

/// <summary>The runtime's own width: 256 bits with AVX2, and otherwise 128.</summary>
internal readonly unsafe struct Words(Vector<int> vector) : IWords<Words>
{
    private readonly Vector<int> _v = vector;

    public static int Count => Vector<int>.Count;

    private static bool HasAvx2 => Avx2.IsSupported && Count == Vector256<int>.Count;

    public static Words From(int first) => new(Vector<int>.Indices + new Vector<int>(first));

    public static Words All(int value) => new(new Vector<int>(value));

    public static Words Load(int* first) => new(Vector.Load(first));

    public static void Store(Words words, int* first) => words._v.Store(first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Gather(int* table, int length, Words indices) =>
        HasAvx2
            ? new(Avx2.GatherVector256(table, indices._v.AsVector256(), sizeof(int)).AsVector())
            : OneByOne(table, indices);

    public static Words Below(Words a, Words b) => new(Vector.LessThan(a._v, b._v));

    public static Words Select(Words condition, Words then, Words otherwise) =>
        new(Vector.ConditionalSelect(condition._v, then._v, otherwise._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bits(Words condition) =>
        HasAvx2
            ? condition._v.AsVector256().ExtractMostSignificantBits()
            : (uint)Vector.Sum(condition._v & PowersOfTwo);

    public static int Sum(Words words) => Vector.Sum(words._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Scale(Words words, uint count)
    {
        var pairs = Vector.AsVectorUInt64(words._v);
        var odd = LowerTimes(pairs >>> 32, count) & new Vector<ulong>(0xFFFFFFFF00000000);
        return new(Vector.AsVectorInt32((LowerTimes(pairs, count) >>> 32) | odd));
    }

    public static Words ToFloats(Words words, float unit) =>
        new(Vector.AsVectorInt32(Vector.ConvertToSingle(words._v) * unit));

    public static Words Distance(Words a, Words b) =>
        new(Vector.AsVectorInt32(Vector.Abs(Vector.AsVectorSingle(a._v) - Vector.AsVectorSingle(b._v))));

    public static Words operator +(Words a, Words b) => new(a._v + b._v);

    public static Words operator -(Words a, Words b) => new(a._v - b._v);

    public static Words operator &(Words a, Words b) => new(a._v & b._v);

    public static Words operator ^(Words a, Words b) => new(a._v ^ b._v);

    public static Words operator <<(Words a, int bits) => new(a._v << bits);

    public static Words operator >>>(Words a, int bits) => new(a._v >>> bits);

    private static Vector<int> PowersOfTwo { get; } = new([.. Enumerable.Range(0, Count).Select(lane => 1 << lane)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> LowerTimes(Vector<ulong> pairs, uint count) =>
        HasAvx2
            ? Avx2.Multiply(pairs.AsVector256().AsUInt32(), Vector256.Create(count)).AsVector()
            : (pairs & new Vector<ulong>(uint.MaxValue)) * count;

    private static Words OneByOne(int* table, Words indices)
    {
        var words = (int*)&indices;
        for (var lane = 0; lane < Count; lane++)
            words[lane] = table[words[lane]];

        return indices;
    }
}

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
    public static Words512 Gather(int* table, int length, Words512 indices)
    {
        var at = indices._v;
        if (length > InRegisters)
        {
            var lower = Avx2.GatherVector256(table, at.GetLower(), sizeof(int));
            return new(Vector512.Create(lower, Avx2.GatherVector256(table, at.GetUpper(), sizeof(int))));
        }

        // Each permute covers 32 words; bits 5 and 6 of the index say which of the four is meant.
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
    public static Words512 Scale(Words512 words, uint count)
    {
        var pairs = words._v.AsUInt64();
        var odd = LowerTimes(pairs >>> 32, count) & Vector512.Create(0xFFFFFFFF00000000);
        return new(((LowerTimes(pairs, count) >>> 32) | odd).AsInt32());
    }

    public static Words512 ToFloats(Words512 words, float unit) =>
        new((Vector512.ConvertToSingle(words._v) * unit).AsInt32());

    public static Words512 Distance(Words512 a, Words512 b) =>
        new(Vector512.Abs(a._v.AsSingle() - b._v.AsSingle()).AsInt32());

    public static Words512 operator +(Words512 a, Words512 b) => new(a._v + b._v);

    public static Words512 operator -(Words512 a, Words512 b) => new(a._v - b._v);

    public static Words512 operator &(Words512 a, Words512 b) => new(a._v & b._v);

    public static Words512 operator ^(Words512 a, Words512 b) => new(a._v ^ b._v);

    public static Words512 operator <<(Words512 a, int bits) => new(a._v << bits);

    public static Words512 operator >>>(Words512 a, int bits) => new(a._v >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> LowerTimes(Vector512<ulong> pairs, uint count) =>
        Avx512F.Multiply(pairs.AsUInt32(), Vector512.Create(count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Among32(int* table, Vector512<int> at) =>
        Avx512F.PermuteVar16x32x2(Vector512.Load(table), at, Vector512.Load(table + 16));
}
