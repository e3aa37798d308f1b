using SweepCluster.Campaigns;
using SweepCluster.Results;
using SweepCluster.Statistics;

namespace SweepCluster.Tables;

/// <summary>A point's values and what its trials came to.</summary>
internal readonly record struct PointSummary(Value[] Values, long Succeeded, long Failed, Tally Tally);

/// <summary>What a result set says at one moment, for tables, fits and figures to be made from.</summary>
internal sealed class ResultSummary
{
    public ResultSummary(ResultSet resultSet)
    {
        var pointReader = new PointReader(resultSet);
        (Plan, Points) = (
            pointReader.Plan,
            new List<PointSummary>(Math.Min(pointReader.Plan.Grid.Size, resultSet.Cells.Count))
        );
        foreach (var point in pointReader.Points())
        {
            Progress = Progress.With(point);
            if (point.Done > 0)
                Points.Add(new PointSummary(point.Values, point.Succeeded, point.Failed, point.Tally));
        }

        Transitions = Plan.Refine is { } refine ? new Refinement(pointReader, refine).Transitions : [];
        Measures = Plan.Measures.Length > 0 ? Plan.Measures : Reported();
        var extras = Points.Select(point => point.Tally.Extras).Where(each => !each.IsEmpty).ToList();
        Texts =
        [
            .. extras.SelectMany(each => each.Texts).Distinct().Order(StringComparer.Ordinal).Take(Limits.Measures),
        ];
        Notes =
        [
            .. extras
                .SelectMany(each => each.Notes)
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Take(TallyExtras.MaxNotes),
        ];
    }

    public Plan Plan { get; }
    public Progress Progress { get; }

    /// <summary>Those with at least one trial done, in the order of results.csv.</summary>
    public List<PointSummary> Points { get; }

    public List<Transition> Transitions { get; }

    /// <summary>As declared; a program's are in alphabetical order, which no order of arrival can change.</summary>
    public string[] Measures { get; }

    /// <summary>The names of the texts that trials reported.</summary>
    public string[] Texts { get; }

    /// <summary>What the trials have to warn of.</summary>
    public string[] Notes { get; }

    /// <summary>The points, grouped by their values in some columns, in the order in which those first come.</summary>
    public IEnumerable<IReadOnlyList<PointSummary>> By(int[] columns) =>
        columns.Length == 0 && Points.Count > 0
            ? [Points]
            : Points
                .GroupBy(point => Array.ConvertAll(columns, column => point.Values[column]), RowComparer.Instance)
                .Select(group => group.ToList());

    private string[] Reported()
    {
        var names = new HashSet<string>();
        foreach (var tally in Points.Select(point => point.Tally))
            names.UnionWith(tally.Names.Where((_, i) => tally.Measures[i].Count > 0));

        return names.Count <= Limits.Measures
            ? [.. names.Order(StringComparer.Ordinal)]
            : throw new SweepException(
                $"the trials report {names.Count} different measures, "
                    + $"past the limit of {Wording.Count(Limits.Measures, "measure")}"
            );
    }
}
