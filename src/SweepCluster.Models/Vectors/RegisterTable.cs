using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.X86.Avx512Vbmi;

namespace SweepCluster.Models.Vectors;

/// <summary>
/// A table of 128 words in eight registers: two hold the lowest byte of every word, two the next, and so on. Four
/// permutes then look up 64 words.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct RegisterTable(int* words)
{
    public const int Length = 2 * FourVectors.Count;

    private readonly Planes _lower = new((byte*)words);
    private readonly Planes _upper = new((byte*)(words + FourVectors.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourVectors At(Vector512<byte> indices) =>
        FourVectors.Join(
            PermuteVar64x8x2(_lower.B0, indices, _upper.B0),
            PermuteVar64x8x2(_lower.B1, indices, _upper.B1),
            PermuteVar64x8x2(_lower.B2, indices, _upper.B2),
            PermuteVar64x8x2(_lower.B3, indices, _upper.B3)
        );

    /// <summary>The four bytes of 64 words, sorted apart by taking every other byte twice over.</summary>
    private readonly struct Planes
    {
        public readonly Vector512<byte> B0,
            B1,
            B2,
            B3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Planes(byte* at)
        {
            Unzip(Vector512.Load(at), Vector512.Load(at + 64), out var evenFirst, out var oddFirst);
            Unzip(Vector512.Load(at + 128), Vector512.Load(at + 192), out var evenLast, out var oddLast);
            Unzip(evenFirst, evenLast, out B0, out B2);
            Unzip(oddFirst, oddLast, out B1, out B3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Unzip(
            Vector512<byte> a,
            Vector512<byte> b,
            out Vector512<byte> even,
            out Vector512<byte> odd
        )
        {
            even = PermuteVar64x8x2(a, Vector512.CreateSequence<byte>(0, 2), b);
            odd = PermuteVar64x8x2(a, Vector512.CreateSequence<byte>(1, 2), b);
        }
    }
}
