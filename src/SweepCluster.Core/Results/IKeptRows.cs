namespace SweepCluster.Results;

/// <summary>The rows of kept trials, which a result set only points to.</summary>
internal interface IKeptRows
{
    /// <summary>A row for each replicate of the segment, in order.</summary>
    IEnumerable<KeptRow> Of(UInt128 cell, Segment segment);
}

/// <param name="Values">One for each name; NaN where the trial did not report it.</param>
internal readonly record struct KeptRow(long Replicate, string[] Names, ReadOnlyMemory<double> Values);
