using System.Runtime.Intrinsics;

namespace SweepCluster.Models.Vectors;

/// <summary>
/// A few doubles worked on at once. Every operation is rounded as IEEE 754 prescribes, so a kernel written against
/// this gives the same bits at every width. Operands go by reference, so that those in memory are read by the
/// instruction that uses them.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf All(double value);

    /// <summary>a × b + c, rounded once.</summary>
    static abstract TSelf Fma(in TSelf a, in TSelf b, in TSelf c);

    static abstract TSelf Min(in TSelf a, in TSelf b);

    static abstract TSelf Max(in TSelf a, in TSelf b);

    /// <summary>A bit for each lane in which a is below b.</summary>
    static abstract uint Below(in TSelf a, in TSelf b);

    static abstract TSelf operator +(in TSelf a, in TSelf b);

    static abstract TSelf operator -(in TSelf a, in TSelf b);

    static abstract TSelf operator *(in TSelf a, in TSelf b);

    static abstract TSelf operator /(in TSelf a, in TSelf b);

    static abstract TSelf operator &(in TSelf a, in TSelf b);
}

internal readonly struct Lanes64(double value) : ILanes<Lanes64>
{
    private readonly double _v = value;

    public static int Count => 1;

    public static Lanes64 All(double value) => new(value);

    public static Lanes64 Fma(in Lanes64 a, in Lanes64 b, in Lanes64 c) => new(Math.FusedMultiplyAdd(a._v, b._v, c._v));

    public static Lanes64 Min(in Lanes64 a, in Lanes64 b) => new(double.MinNative(a._v, b._v));

    public static Lanes64 Max(in Lanes64 a, in Lanes64 b) => new(double.MaxNative(a._v, b._v));

    public static uint Below(in Lanes64 a, in Lanes64 b) => a._v < b._v ? 1u : 0u;

    public static Lanes64 operator +(in Lanes64 a, in Lanes64 b) => new(a._v + b._v);

    public static Lanes64 operator -(in Lanes64 a, in Lanes64 b) => new(a._v - b._v);

    public static Lanes64 operator *(in Lanes64 a, in Lanes64 b) => new(a._v * b._v);

    public static Lanes64 operator /(in Lanes64 a, in Lanes64 b) => new(a._v / b._v);

    public static Lanes64 operator &(in Lanes64 a, in Lanes64 b) =>
        new((Vector128.CreateScalarUnsafe(a._v) & Vector128.CreateScalarUnsafe(b._v)).ToScalar());
}

internal readonly struct Lanes128(Vector128<double> vector) : ILanes<Lanes128>
{
    private readonly Vector128<double> _v = vector;

    public static int Count => 2;

    public static Lanes128 All(double value) => new(Vector128.Create(value));

    public static Lanes128 Fma(in Lanes128 a, in Lanes128 b, in Lanes128 c) =>
        new(Vector128.FusedMultiplyAdd(a._v, b._v, c._v));

    public static Lanes128 Min(in Lanes128 a, in Lanes128 b) => new(Vector128.MinNative(a._v, b._v));

    public static Lanes128 Max(in Lanes128 a, in Lanes128 b) => new(Vector128.MaxNative(a._v, b._v));

    public static uint Below(in Lanes128 a, in Lanes128 b) =>
        Vector128.LessThan(a._v, b._v).ExtractMostSignificantBits();

    public static Lanes128 operator +(in Lanes128 a, in Lanes128 b) => new(a._v + b._v);

    public static Lanes128 operator -(in Lanes128 a, in Lanes128 b) => new(a._v - b._v);

    public static Lanes128 operator *(in Lanes128 a, in Lanes128 b) => new(a._v * b._v);

    public static Lanes128 operator /(in Lanes128 a, in Lanes128 b) => new(a._v / b._v);

    public static Lanes128 operator &(in Lanes128 a, in Lanes128 b) => new(a._v & b._v);
}

internal readonly struct Lanes256(Vector256<double> vector) : ILanes<Lanes256>
{
    private readonly Vector256<double> _v = vector;

    public static int Count => 4;

    public static Lanes256 All(double value) => new(Vector256.Create(value));

    public static Lanes256 Fma(in Lanes256 a, in Lanes256 b, in Lanes256 c) =>
        new(Vector256.FusedMultiplyAdd(a._v, b._v, c._v));

    public static Lanes256 Min(in Lanes256 a, in Lanes256 b) => new(Vector256.MinNative(a._v, b._v));

    public static Lanes256 Max(in Lanes256 a, in Lanes256 b) => new(Vector256.MaxNative(a._v, b._v));

    public static uint Below(in Lanes256 a, in Lanes256 b) =>
        Vector256.LessThan(a._v, b._v).ExtractMostSignificantBits();

    public static Lanes256 operator +(in Lanes256 a, in Lanes256 b) => new(a._v + b._v);

    public static Lanes256 operator -(in Lanes256 a, in Lanes256 b) => new(a._v - b._v);

    public static Lanes256 operator *(in Lanes256 a, in Lanes256 b) => new(a._v * b._v);

    public static Lanes256 operator /(in Lanes256 a, in Lanes256 b) => new(a._v / b._v);

    public static Lanes256 operator &(in Lanes256 a, in Lanes256 b) => new(a._v & b._v);
}

internal readonly struct Lanes512(Vector512<double> vector) : ILanes<Lanes512>
{
    private readonly Vector512<double> _v = vector;

    public static int Count => 8;

    public static Lanes512 All(double value) => new(Vector512.Create(value));

    public static Lanes512 Fma(in Lanes512 a, in Lanes512 b, in Lanes512 c) =>
        new(Vector512.FusedMultiplyAdd(a._v, b._v, c._v));

    public static Lanes512 Min(in Lanes512 a, in Lanes512 b) => new(Vector512.MinNative(a._v, b._v));

    public static Lanes512 Max(in Lanes512 a, in Lanes512 b) => new(Vector512.MaxNative(a._v, b._v));

    public static uint Below(in Lanes512 a, in Lanes512 b) =>
        (uint)Vector512.LessThan(a._v, b._v).ExtractMostSignificantBits();

    public static Lanes512 operator +(in Lanes512 a, in Lanes512 b) => new(a._v + b._v);

    public static Lanes512 operator -(in Lanes512 a, in Lanes512 b) => new(a._v - b._v);

    public static Lanes512 operator *(in Lanes512 a, in Lanes512 b) => new(a._v * b._v);

    public static Lanes512 operator /(in Lanes512 a, in Lanes512 b) => new(a._v / b._v);

    public static Lanes512 operator &(in Lanes512 a, in Lanes512 b) => new(a._v & b._v);
}
