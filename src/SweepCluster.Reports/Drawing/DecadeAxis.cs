using OxyPlot.Axes;

namespace SweepCluster.Reports.Drawing;

/// <summary>A logarithmic axis that labels only the powers of ten, as long as it has two of them.</summary>
internal sealed class DecadeAxis : LogarithmicAxis
{
    private bool HasTwoPowers => Math.Floor(Math.Log10(ActualMaximum)) > Math.Ceiling(Math.Log10(ActualMinimum));

    public string Format(double value) =>
        HasTwoPowers && IsPower(value)
            ? $"10^{{{Drawing.Scale.Label(Math.Round(Math.Log10(value)))}}}"
            : Drawing.Scale.Label(value);

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out majorLabelValues, out majorTickValues, out minorTickValues);
        if (!HasTwoPowers)
            return;

        minorTickValues = [.. minorTickValues, .. majorTickValues.Where(value => !IsPower(value))];
        majorLabelValues = majorTickValues = [.. majorTickValues.Where(IsPower)];
    }

    private static bool IsPower(double value) => Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-9;
}
