using SweepCluster.Campaigns;
using SweepCluster.Statistics;

namespace SweepCluster.Tables;

/// <summary>One fit, for one combination of the other axes.</summary>
/// <param name="Values">Those of one of its points.</param>
internal sealed record Fit(FitSpec Spec, int[] Others, Value[] Values, LineFit Line, double From, double To);

internal static class Fits
{
    public static Fit[] Of(ResultSummary summary, FitSpec[] specs) =>
        [
            .. from spec in specs
            let others = summary.Plan.AxesBeside(spec.X)
            from curve in summary.By(others)
            where curve.Any(point => !point.Values[spec.X].IsMissing)
            select Of(spec, others, curve),
        ];

    public static Table ToTable(Plan plan, Fit[] fits)
    {
        int[] axes = [.. fits.SelectMany(fit => fit.Others).Distinct().Order()];
        string[] numbers = ["alpha", "alpha_se", "beta", "beta_se", "r_squared"];
        return new Table(
            [
                new("fit", ColumnKind.Text),
                .. plan.ColumnsFor(axes),
                new("points", ColumnKind.Integer),
                .. numbers.Select(name => new TableColumn(name)),
            ],
            fits.Select(fit =>
                (Value[])
                    [
                        Value.Of(fit.Spec.Name),
                        .. axes.Select(axis => fit.Others.Contains(axis) ? fit.Values[axis] : Value.Missing),
                        .. new[]
                        {
                            fit.Line.Points,
                            fit.Line.Alpha,
                            fit.Line.AlphaError,
                            fit.Line.Beta,
                            fit.Line.BetaError,
                            fit.Line.RSquared,
                        }.Select(Value.Of),
                    ]
            )
        );
    }

    private static Fit Of(FitSpec spec, int[] others, IEnumerable<PointSummary> curve)
    {
        var points = curve
            .Select(point => point.Result)
            .Select(point => (X: point.Values[spec.X].Number, Y: point.Tally[spec.Y].Mean))
            .Where(point => point.X >= spec.XMin && point.X <= spec.XMax && LineFit.CanUse(spec.Law, point.X, point.Y))
            .Order()
            .ToList();
        return new Fit(
            spec,
            others,
            curve.First().Values,
            LineFit.Of(spec.Law, points),
            points.FirstOrDefault().X,
            points.LastOrDefault().X
        );
    }
}
