using SweepCluster.Questions;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns;

/// <summary>The part of a campaign that decides its trials and its results table. The store keeps it.</summary>
/// <param name="Measures">Those that the model declares, in order; empty for a program.</param>
internal sealed record Plan(
    string Name,
    TrialSpec TrialSpec,
    Grid Grid,
    Ensemble Ensemble,
    Refine? Refine,
    string[] Measures
)
{
    /// <summary>The columns that results.csv shows: all but those averaged over.</summary>
    public int[] Shown { get; } = [.. Grid.Dimensions.Where(d => !d.Averaged).SelectMany(d => d.Columns).Order()];

    /// <summary>The shown columns that the campaign sweeps.</summary>
    public int[] Axes { get; } =
    [.. Grid.Dimensions.Where(d => d.Swept && !d.Averaged).SelectMany(d => d.Columns).Order()];

    /// <summary>Whether results decide on further points than the grid's.</summary>
    public bool AddsPoints => Refine is not null || Search is not null;

    public Search? Search { get; init; }

    /// <summary>
    /// The ensemble's stages, and then the end of the fresh replicates that a search gives its best point.
    /// </summary>
    public long[] Stages =>
        Search is null
            ? Ensemble.Stages
            : [.. Ensemble.Stages, Ensemble.Replicates + Math.Max(Ensemble.Replicates, 10)];

    /// <summary>-1 if there is none.</summary>
    public int ColumnOf(string name) => Array.FindIndex(TrialSpec.Columns, column => column.Name == name);

    /// <summary>Whether a search chooses the column's values, or those that it is derived from.</summary>
    public bool IsSearched(int column) => Search is not null && Grid.DimensionsOf(column).Contains(Grid.Dimensions[0]);

    public string NameOf(int column) => TrialSpec.Columns[column].Name;

    /// <summary>
    /// The axes that tell curves along one column apart. A design's columns vary together, so do not.
    /// </summary>
    public int[] AxesBeside(params int[] columns) =>
        [.. Axes.Except(columns.SelectMany(Grid.DimensionsOf).SelectMany(d => d.Columns))];

    /// <summary>As in " at c = 0.1"; empty if there is nothing to name.</summary>
    public string Where(Value[] values, IEnumerable<int>? columns = null) =>
        Describe(values, columns ?? Enumerable.Range(0, values.Length)) is [_, ..] place ? $" at {place}" : "";

    /// <summary>As in "c = 0.1, epsilon = 0.01". Absent parameters are left out.</summary>
    public string Describe(Value[] values, IEnumerable<int> columns) =>
        string.Join(
            ", ",
            columns
                .Where(column => !values[column].IsMissing)
                .Select(column => $"{NameOf(column)} = {values[column].ToToml()}")
        );
}

internal sealed record Ensemble(long Replicates, long MinReplicates, Target[] Targets)
{
    public double[] Quantiles { get; init; } = [];

    /// <summary>The replicate counts at which a point may stop.</summary>
    public long[] Stages
    {
        get
        {
            var stages = new List<long>();
            for (var count = MinReplicates; Targets.Length > 0 && count < Replicates; count *= 2)
                stages.Add(count);

            return [.. stages, Replicates];
        }
    }
}

internal sealed record Target(string Measure, double StandardError);

internal sealed record Refine(int Column, string Measure, double Jump, double Resolution, bool WholeNumbers);
