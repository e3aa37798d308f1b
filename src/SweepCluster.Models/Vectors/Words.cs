using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Models.Vectors;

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

    /// <summary>A gather for processors that have none.</summary>
    public static TVector OneByOne<TVector>(int* table, TVector indices)
        where TVector : unmanaged
    {
        foreach (ref var word in new Span<int>(&indices, sizeof(TVector) / sizeof(int)))
            word = table[word];

        return indices;
    }

    private static Vector<int> PowersOfTwo { get; } = new([.. Enumerable.Range(0, Count).Select(lane => 1 << lane)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> LowerTimes(Vector<ulong> pairs, uint count) =>
        HasAvx2
            ? Avx2.Multiply(pairs.AsVector256().AsUInt32(), Vector256.Create(count)).AsVector()
            : (pairs & new Vector<ulong>(uint.MaxValue)) * count;
}
