using SweepCluster.Campaigns;
using SweepCluster.Ledgers;
using SweepCluster.Statistics;

namespace SweepCluster.Tables;

/// <summary>A point's values and what its trials came to.</summary>
internal readonly record struct Finding(Value[] Values, long Succeeded, long Failed, Tally Tally);

/// <summary>What a ledger says at one moment, for tables, fits and figures to be made from.</summary>
internal sealed class Findings
{
    public Findings(Ledger ledger)
    {
        var survey = new Survey(ledger);
        (Plan, Points) = (survey.Plan, new List<Finding>(Math.Min(survey.Plan.Grid.Size, ledger.Cells.Count)));
        foreach (var point in survey.Points())
        {
            Progress = Progress.With(point);
            if (point.Done > 0)
                Points.Add(new Finding(point.Values, point.Succeeded, point.Failed, point.Tally));
        }

        Transitions = Plan.Refine is { } refine ? new Refinement(survey, refine).Transitions : [];
        Measures = Plan.Measures.Length > 0 ? Plan.Measures : Reported();
    }

    public Plan Plan { get; }
    public Progress Progress { get; }

    /// <summary>Those with at least one trial done, in the order of results.csv.</summary>
    public List<Finding> Points { get; }

    public List<Transition> Transitions { get; }

    /// <summary>As declared; a program's are in alphabetical order, which no order of arrival can change.</summary>
    public string[] Measures { get; }

    /// <summary>The points, grouped by their values in some columns, in the order in which those first come.</summary>
    public IEnumerable<IReadOnlyList<Finding>> By(int[] columns) =>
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
