using System.Diagnostics.CodeAnalysis;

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
    static abstract TSelf Gather(int* table, int* indices);

    static abstract TSelf Below(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf condition, TSelf then, TSelf otherwise);

    /// <summary>A bit for each lane in which a condition holds.</summary>
    static abstract ulong Bits(TSelf condition);

    static abstract int Sum(TSelf words);

    /// <summary>The upper half of the unsigned product: for random words, a random number below the count.</summary>
    /// <param name="count">The same in every lane.</param>
    static abstract TSelf Scale(TSelf words, TSelf count);

    static abstract TSelf Xor(TSelf a, TSelf b, TSelf c);

    static abstract TSelf RotateLeft(TSelf words, [ConstantExpected] byte bits);

    /// <summary>The floats words × unit.</summary>
    static abstract TSelf ToFloats(TSelf words, float unit);

    /// <summary>|a - b|, of floats.</summary>
    static abstract TSelf Distance(TSelf a, TSelf b);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator <<(TSelf a, int bits);

    static abstract TSelf operator >>>(TSelf a, int bits);
}
