using System.Collections;
using System.Numerics;

namespace SweepCluster.Campaigns;

/// <summary>A fixed value, an axis, or the rows of a design.</summary>
/// <param name="Values">Row by row, one value for each of the columns.</param>
/// <param name="Swept">False for a fixed value; true for an axis, even of one value.</param>
internal sealed record Dimension(int[] Columns, Value[] Values, bool Swept, bool Averaged = false)
{
    public int Length { get; } = Values.Length / Columns.Length;
}

/// <summary>
/// The product of the dimensions, the last varying fastest. It is counted through, never written out.
/// </summary>
internal sealed class Grid
{
    public const int Coarsest = 12;

    private readonly Dimension[] _ofPoints;
    private readonly Dimension[] _ofFolds;
    private readonly int _columns;

    public Grid(Dimension[] dimensions, BitArray? skipped = null)
    {
        (Dimensions, Skipped) = (dimensions, skipped);
        _ofPoints = [.. dimensions.Where(dimension => !dimension.Averaged).Reverse()];
        _ofFolds = [.. dimensions.Where(dimension => dimension.Averaged).Reverse()];
        _columns = dimensions.Sum(dimension => dimension.Columns.Length);
        Size = _ofPoints.Aggregate(1, (size, dimension) => checked(size * dimension.Length));
        Folds = _ofFolds.Aggregate(1, (size, dimension) => checked(size * dimension.Length));
    }

    public Dimension[] Dimensions { get; }

    /// <summary>A bit for each fold of each point, set if the model rejects it; null if it rejects none.</summary>
    public BitArray? Skipped { get; }

    /// <summary>The number of points, skipped ones included.</summary>
    public int Size { get; }

    /// <summary>The number of combinations of the axes that are averaged over.</summary>
    public int Folds { get; }

    public long SkippedCount => Skipped?.Cast<bool>().LongCount(skipped => skipped) ?? 0;

    public bool IsSkipped(int point, int fold) => Skipped?[point * Folds + fold] ?? false;

    public int CellsAt(int point)
    {
        var cells = Folds;
        for (var fold = 0; Skipped is not null && fold < Folds; fold++)
            cells -= IsSkipped(point, fold) ? 1 : 0;

        return cells;
    }

    public Value[] ValuesAt(int point, int fold)
    {
        var values = new Value[_columns];
        Fill(values, _ofPoints, point);
        Fill(values, _ofFolds, fold);
        return values;
    }

    /// <summary>A column's values, row by row of its dimension.</summary>
    public IEnumerable<Value> ValuesOf(int column)
    {
        var dimension = Dimensions.First(dimension => dimension.Columns.Contains(column));
        var (width, offset) = (dimension.Columns.Length, Array.IndexOf(dimension.Columns, column));
        return Enumerable.Range(0, dimension.Length).Select(row => dimension.Values[row * width + offset]);
    }

    /// <summary>How far apart neighbours along an axis are in the count, and how many values it has.</summary>
    public (int Stride, int Length) Along(int column)
    {
        var faster = _ofPoints.TakeWhile(dimension => !dimension.Columns.Contains(column)).ToArray();
        return (faster.Aggregate(1, (stride, dimension) => stride * dimension.Length), _ofPoints[faster.Length].Length);
    }

    /// <summary>The largest k for which the point is on the grid of every 2^k-th value, and the last.</summary>
    public int Coarseness(int point)
    {
        var coarseness = Coarsest;
        foreach (var dimension in _ofPoints)
        {
            (point, var row) = Math.DivRem(point, dimension.Length);
            if (row != dimension.Length - 1)
                coarseness = Math.Min(coarseness, BitOperations.TrailingZeroCount(row));
        }

        return coarseness;
    }

    private static void Fill(Value[] values, Dimension[] dimensions, int index)
    {
        foreach (var dimension in dimensions)
        {
            (index, var row) = Math.DivRem(index, dimension.Length);
            var columns = dimension.Columns;
            for (var i = 0; i < columns.Length; i++)
                values[columns[i]] = dimension.Values[row * columns.Length + i];
        }
    }
}
