using SweepCluster.Campaigns;
using SweepCluster.Questions;
using SweepCluster.Reports.Figures;
using SweepCluster.Results;
using SweepCluster.Statistics;
using SweepCluster.Tables;

namespace SweepCluster.Reports;

/// <summary>What a campaign has found, and what to doubt about it, in sentences.</summary>
internal sealed class Findings(FigureData data)
{
    private const int FewPoints = 20_000;
    private const int FewMeasures = 8;

    /// <summary>An index whose interval reaches further than this either way says little.</summary>
    private const double WideInterval = 0.1;

    private const int FewPaths = 10;

    private Plan Plan => data.Plan;

    /// <summary>To the questions that the campaign asks.</summary>
    public IEnumerable<string> Answers() =>
        [
            .. data.ResultSummary.Searches.Select(Describe),
            .. data.Sensitivity?.All.Select(Describe) ?? [],
            .. data.Fits.Select(Describe),
            .. data.ResultSummary.Transitions.Select(Describe),
        ];

    /// <summary>Where each measure is least and greatest.</summary>
    public IEnumerable<string> Extremes() =>
        data.ResultSummary.Points.Count > FewPoints
            ? []
            : data.ResultSummary.Measures.Take(FewMeasures).Select(Extremes);

    public IEnumerable<string> Doubts() => (data.Sensitivity?.All ?? []).SelectMany(Doubts).Distinct().Take(20);

    private static string WithError(double value, double error) =>
        Numbers.Brief(value, 5) + (double.IsFinite(error) ? $" ± {Numbers.Brief(error, 2)}" : "");

    private string At(Value[] values, IEnumerable<int> columns) =>
        Plan.Where(
            [
                .. values.Select(value =>
                    value.IsNumber && !value.IsMissing ? Value.Of(Numbers.Round(value.Number, 6)) : value
                ),
            ],
            columns
        );

    private string Extremes(string measure)
    {
        var means = data
            .ResultSummary.Points.Where(point => point.Tally[measure].Count > 0)
            .OrderBy(point => point.Tally[measure].Mean)
            .ToList();
        string Value(PointSummary point) =>
            WithError(
                point.Tally[measure].Mean,
                point.Tally[measure].StandardError is > 0 and var error ? error : double.NaN
            );
        return means switch
        {
            [] => $"no trial has a value of {measure}",
            [var only] => $"{measure} is {Value(only)}",
            [var least, .., var most] when least.Tally[measure].Mean == most.Tally[measure].Mean =>
                $"{measure} is constant, at {Numbers.Brief(least.Tally[measure].Mean, 5)}",
            [var least, .., var most] =>
                $"{measure} ranges from {Value(least)}{At(least.Values, Plan.Axes)} to {Value(most)}{At(most.Values, Plan.Axes)}",
        };
    }

    private string Describe(SearchPath path)
    {
        var (search, searched) = (Plan.Search!, Plan.Grid.Dimensions[0].Columns);
        var who = $"the search{Plan.Where(path.Points[0].Values, Plan.AxesBeside(searched))}";
        var tried = Wording.Count(path.Points.Count(point => point.IsComplete), "point");
        if (path.Best is not { } best)
            return $"{who} found nothing: each of its {tried} failed, or gave no value of {search.Objective}";

        var value = path.ObjectiveOfMeans(best);
        var isFlat = path.Points.Length > 1 && path.Points.All(point => path.ObjectiveAt(point) == value);
        return isFlat
            ? $"{who} found {search.Objective} constant, at {Numbers.Brief(value, 5)}, so none of its {tried} is better than another"
            : $"{who} found the {(search.Maximizes ? "greatest" : "least")} {search.Objective} among {tried}{At(best.Values, searched)}: "
                + (double.IsNaN(value) ? "no value" : Numbers.Brief(value, 5))
                + (path.WasRepeated ? $" in {Wording.Count(best.Done, "trial")} with fresh seeds" : "")
                + (best.Failed > 0 ? $", of which {Wording.Thousands(best.Failed)} failed" : "");
    }

    private string NameOf(Effects effects) => effects.Measure + Plan.Where(effects.Values, data.Sensitivity!.Others);

    private string Describe(Effects effects)
    {
        var sensitivity = data.Sensitivity!;
        var column = sensitivity.IsSobol ? Sensitivity.Total : Sensitivity.MuStar;
        var leaders = sensitivity
            .Design.Ranges.Zip(effects.Indices)
            .OrderByDescending(each => each.Second[column])
            .Take(3)
            .Select(each => $"{each.First.Name} ({Numbers.Brief(each.Second[column], 2)})");
        return effects.Blocks < 2
                ? $"{NameOf(effects)} has too few complete blocks of points to tell which parameters matter"
            : effects.IsConstant ? $"{NameOf(effects)} is constant, so no parameter matters to it"
            : $"{NameOf(effects)} depends most on {string.Join(", then ", leaders)}, by {(sensitivity.IsSobol ? "total Sobol index" : "mean absolute effect")}";
    }

    private IEnumerable<string> Doubts(Effects effects)
    {
        var (isSobol, all) = (data.Sensitivity!.IsSobol, data.Sensitivity.Design.Blocks.Length);
        if (effects.Blocks < all)
            yield return $"for {NameOf(effects)}, {Wording.Thousands(all - effects.Blocks)} of {Wording.Count(all, "block")} of points are left out, since a trial failed or a value is missing; the indices describe only the rest";
        if (effects.Blocks < 2 || effects.IsConstant)
            yield break;

        var reach = isSobol
            ? effects.Indices.Max(index =>
                Math.Max(
                    index[Sensitivity.First + 2] - index[Sensitivity.First],
                    index[Sensitivity.Total + 2] - index[Sensitivity.Total]
                )
            )
            : 0;
        if (effects.Blocks < FewPaths || reach > WideInterval)
            yield return $"there are too few points to trust the indices of {NameOf(effects)}{(isSobol ? $", which may be off by {Numbers.Brief(reach, 2)}" : "")}: raise points in [sensitivity]";
        if (effects.Noise > (isSobol ? 0.1 : 0.3))
            yield return $"noise {(effects.Noise > 0.5 ? "swamps" : "inflates")} the effects on {NameOf(effects)}: it is {Math.Min(1, effects.Noise) * 100:F0} % of {(isSobol ? "the variance" : "the largest")}, so raise replicates";
        else if (
            isSobol
            && double.IsNaN(effects.Noise)
            && effects.Indices.All(index => index[Sensitivity.Total] - index[Sensitivity.First] > 0.3)
        )
            yield return $"noise may swamp the effects on {NameOf(effects)}: with one trial for each point it cannot be told from interactions, so raise replicates";
    }

    private string Describe(Fit fit) =>
        $"fit {fit.Spec.Name}{Plan.Where(fit.Values, fit.Others)}: "
        + (
            fit.Problem
            ?? $"{string.Join(", ", fit.Coefficients.Select(each => $"{each.Name} = {WithError(each.Value, each.Error)}"))} "
                + $"({fit.Spec.Formula?.ToString() ?? (fit.Spec.Law == Law.Power ? "power law" : "linear")}, {fit.Line.Points} points)"
        );

    private string Describe(Transition found) =>
        $"{Plan.Refine!.Measure} jumps by {Numbers.Brief(found.Jump, 3)} between "
        + $"{Plan.NameOf(Plan.Refine.Column)} = {Value.Of(found.From)} and {Value.Of(found.To)}"
        + Plan.Where(found.Near.Values, Plan.AxesBeside(Plan.Refine.Column));
}
