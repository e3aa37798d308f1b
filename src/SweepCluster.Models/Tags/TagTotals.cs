namespace SweepCluster.Models.Tags;

/// <summary>What the measured steps of one trial add up to, and which tag followed which.</summary>
internal sealed class TagTotals(int tags)
{
    /// <summary>Two tags that have come to rest at one half flicker across it by less than the excess.</summary>
    public const double Majority = 0.5 + 1e-12;

    private readonly int?[] _successor = new int?[tags];
    private long _turns;
    private long _compared;
    private long _kept;

    public double DonationRate { get; set; }

    public double Tolerant { get; set; }

    public double[] OfTag { get; } = new double[tags];

    /// <summary>The tag that last had the majority.</summary>
    public int? Leader { get; private set; }

    public void NoteShare(int tag, double share)
    {
        if (!(share > Majority))
            return;

        if (Leader is { } former && former != tag)
        {
            _turns++;
            _compared += _successor[former] is null ? 0 : 1;
            _kept += _successor[former] == tag ? 1 : 0;
            _successor[former] = tag;
        }

        Leader = tag;
    }

    public void Report(Trial trial)
    {
        var steps = trial.Integer("steps");
        trial.Report("donation_rate", DonationRate / steps);
        trial.Report("tolerant_fraction", Tolerant / steps);
        trial.Report("asymmetry", (OfTag.Max() - OfTag.Min()) / steps);
        trial.Report("turns", _turns);
        trial.Report("order_kept", (double)_kept / _compared);
    }
}
