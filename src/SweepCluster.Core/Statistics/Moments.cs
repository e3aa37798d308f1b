using System.Numerics;

namespace SweepCluster.Statistics;

/// <summary>All that is kept of one measure over many trials. Merging is exact, so its order is free.</summary>
/// <param name="Sums">Null while every value is the same, as after a single trial.</param>
internal readonly record struct Moments(long Count, double Min, double Max, Sums? Sums)
{
    public double Mean =>
        Count == 0 ? double.NaN
        : Sums is null ? Min
        : Sums.Values.Over(Count);

    public double StandardDeviation => Spread(1);

    public double StandardError => Spread(Count);

    private Sums AllSums => Sums ?? SumsOfEqual(Count, ExactNumber.Of(Min));

    public Moments Merge(Moments other)
    {
        if (Count == 0 || other.Count == 0)
            return Count == 0 ? other : this;

        var (min, max) = (Math.Min(Min, other.Min), Math.Max(Max, other.Max));
        if (min == max)
            return new Moments(Count + other.Count, min, max, null);

        var (a, b) = (AllSums, other.AllSums);
        return new Moments(Count + other.Count, min, max, new Sums(a.Values + b.Values, a.Squares + b.Squares));
    }

    private static Sums SumsOfEqual(long count, ExactNumber value) => new(count * value, count * (value * value));

    /// <summary>√((n Σx² - (Σx)²) / (n (n - 1) divisor)). The difference is exact, so nothing cancels.</summary>
    private double Spread(long divisor)
    {
        if (Count < 2)
            return double.NaN;

        return Sums is null
            ? 0
            : (Count * Sums.Squares - Sums.Values * Sums.Values).RootOver((BigInteger)Count * (Count - 1) * divisor);
    }
}

internal sealed record Sums(ExactNumber Values, ExactNumber Squares);
