using SweepCluster.Campaigns;
using SweepCluster.Questions;
using SweepCluster.Reports.Drawing;

namespace SweepCluster.Reports.Figures;

/// <summary>The figures of [sensitivity] and [search].</summary>
internal static class QuestionFigures
{
    private const int MaxBars = 12;

    public static IEnumerable<Figure> Of(FigureData data)
    {
        var all = (data.Sensitivity?.All ?? []).Where(effects => effects.Blocks >= 2 && !effects.IsConstant).ToList();
        var bars = all.GroupBy(effects => FigureSpec.FileNameFor(effects.Measure), StringComparer.OrdinalIgnoreCase)
            .SelectMany(alike =>
                alike.Select(
                    (effects, i) =>
                        Bars(data, effects, $"sensitivity-{alike.Key}{(alike.Count() > 1 ? $"-{i + 1}" : "")}")
                )
            );
        return bars.Take(FigureData.MaxFigures)
            .Concat(data.ResultSummary.Searches.Any(path => path.Best is not null) ? [Progress(data)] : []);
    }

    private static Figure Bars(FigureData data, Effects effects, string name)
    {
        var sensitivity = data.Sensitivity!;
        var isSobol = sensitivity.IsSobol;
        (int Column, string Name)[] kinds = isSobol
            ? [(Sensitivity.First, "Alone"), (Sensitivity.Total, "With interactions")]
            : [(Sensitivity.MuStar, "Mean size, μ*"), (Sensitivity.Sigma, "Spread, σ")];
        var ranked = sensitivity
            .Design.Ranges.Zip(effects.Indices)
            .OrderByDescending(each => each.Second[isSobol ? Sensitivity.Total : Sensitivity.MuStar])
            .Take(MaxBars)
            .ToList();
        var chart = new Chart(
            new Scale("Parameter") { Categories = [.. ranked.Select(each => FigureData.Symbol(each.First.Name))] },
            new Scale(isSobol ? $"Share of the variance of {effects.Measure}" : $"Effect on {effects.Measure}"),
            data.Describe(effects.Values, sensitivity.Others) is [_, ..] place ? place : null
        );
        foreach (var (kind, (column, legend)) in kinds.Index())
        {
            foreach (var (i, (_, indices)) in ranked.Index())
            {
                var middle = i - 0.19 + 0.38 * kind;
                chart.Bar(middle, 0.34, indices[column], CurveStyle.Nth(kind, 2), i == 0 ? legend : null);
                if (isSobol)
                    chart.Curve(
                        [(middle, indices[column + 1]), (middle, indices[column + 2])],
                        CurveStyle.Black with
                        {
                            Width = 0.8,
                        }
                    );
            }
        }

        return new Figure(name, chart)
        {
            Caption = isSobol
                ? "Sobol's first-order and total indices, with 95 % intervals."
                : "Morris's effects, for a step across a parameter's whole range.",
        };
    }

    private static Figure Progress(FigureData data)
    {
        var (search, paths) = (
            data.Plan.Search!,
            FigureData.Thinned([.. data.ResultSummary.Searches], FigureData.MaxNamed).ToList()
        );
        var values = paths.ConvertAll(path =>
            path.Points.Select((point, i) => (X: i + 1.0, Y: point.IsComplete ? path.ObjectiveAt(point) : double.NaN))
                .Where(each => !double.IsNaN(each.Y))
                .ToList()
        );
        var known = values.SelectMany(some => some).Select(each => each.Y).DefaultIfEmpty();
        var chart = new Chart(
            new Scale("Points tried"),
            new Scale(
                Wording.Shorten(search.Objective.ToString(), 40),
                Log: known.Min() > 0 && known.Max() > 100 * known.Min()
            )
        );
        foreach (var (index, (path, tried)) in paths.Zip(values).Index())
        {
            var (best, style) = (tried.FirstOrDefault().Y, CurveStyle.Nth(index, paths.Count));
            if (paths.Count == 1)
                chart.Curve(FigureData.Thinned(tried, 4000), CurveStyle.Grey.Dots(0.9), "Each point");
            chart.Series(
                tried.ConvertAll(each =>
                    (each.X, best = search.Maximizes ? Math.Max(best, each.Y) : Math.Min(best, each.Y))
                ),
                style with
                {
                    Width = 1.5,
                },
                data.Legend(null, path.Points[0].Values, data.Plan.AxesBeside(data.Plan.Grid.Dimensions[0].Columns))
                    ?? "Best so far"
            );
        }

        return new Figure("search", chart);
    }
}
