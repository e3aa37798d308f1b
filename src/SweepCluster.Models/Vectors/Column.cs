using System.Runtime.CompilerServices;

namespace SweepCluster.Models.Vectors;

/// <summary>Words in memory that someone else owns, read and written a vector at a time.</summary>
internal readonly unsafe struct Column<T>(int* words)
    where T : struct, IWords<T>
{
    public int* Words { get; } = words;

    public ref T this[nint first] => ref Unsafe.AsRef<T>(Words + first);

    /// <summary>The words that the vector <c>indices[first]</c> points to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(Column<T> indices, nint first) => T.Gather(Words, indices.Words + first);
}
