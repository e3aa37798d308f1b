using SweepCluster.Campaigns;
using SweepCluster.Trials;

namespace SweepCluster.Results;

/// <summary>
/// The trials that a plan is known to lack. A plain campaign needs one round; targets and refinement ask for another
/// each time the last is stored.
/// </summary>
internal sealed record Round(IReadOnlyList<Slice> Slices, Progress Progress)
{
    /// <summary>How many trials of a user's model may fail, with none succeeding, before the run gives up.</summary>
    public const int Probes = 12;

    /// <summary>Whether no result of this round can call for another.</summary>
    public bool IsLast { get; init; }

    public static Round Next(ResultSet resultSet)
    {
        var pointReader = new PointReader(resultSet);
        var byCoarseness = new List<Slice>?[Campaigns.Grid.Coarsest + 1];
        var progress = default(Progress);
        foreach (var point in pointReader.Points())
        {
            progress = progress.With(point);
            if (point.IsComplete)
                continue;

            var slices = byCoarseness[pointReader.Plan.Grid.Coarseness(point.Index)] ??= [];
            foreach (var cell in point.Cells)
                AddGaps(slices, cell, point.Replicates);
        }

        // Coarse to fine, so that a figure has its shape early.
        List<Slice> all = [.. Enumerable.Reverse(byCoarseness).SelectMany(slices => slices ?? [])];
        var untried = pointReader.Plan.TrialSpec.Model.IsUsersCode && progress.Done == progress.Failed;
        return new Round(untried ? WithProbesFirst(all) : all, progress)
        {
            IsLast = pointReader.Plan is { Refine: null, Ensemble.Stages.Length: 1 },
        };
    }

    private static void AddGaps(List<Slice> slices, CellResult cell, long replicates)
    {
        var from = 0L;
        for (var i = 0; i < cell.Segments.Count && cell.Segments[i].From < replicates; i++)
        {
            if (from < cell.Segments[i].From)
                slices.Add(new Slice(cell.Values, from, cell.Segments[i].From));

            from = cell.Segments[i].To;
        }

        if (from < replicates)
            slices.Add(new Slice(cell.Values, from, replicates));
    }

    /// <summary>Starts with one trial each of points far apart, so that one bad corner cannot stop the run.</summary>
    private static List<Slice> WithProbesFirst(List<Slice> slices)
    {
        var probes = new List<Slice>();
        var count = Math.Min(Probes, slices.Count);
        for (var i = 0; i < count; i++)
        {
            var at = (int)((long)i * slices.Count / count);
            probes.Add(slices[at] with { To = slices[at].From + 1 });
            slices[at] = slices[at] with { From = slices[at].From + 1 };
        }

        return [.. probes, .. slices.Where(slice => slice.Trials > 0)];
    }
}
