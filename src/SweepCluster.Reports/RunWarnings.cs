using System.Text.RegularExpressions;
using SweepCluster.Campaigns;
using SweepCluster.Formulas;
using SweepCluster.OwnModels;
using SweepCluster.Reports.Figures;
using SweepCluster.Tables;
using SweepCluster.Trials;

namespace SweepCluster.Reports;

/// <summary>What the user should know about a run's results.</summary>
internal static partial class RunWarnings
{
    public static IEnumerable<string> Of(FigureData data, TrialTables trials)
    {
        var (campaign, summary) = (data.Campaign, data.ResultSummary);
        string[] columns =
        [
            .. data.Traces.Columns.SelectMany(trace => trace.Value.Select(column => $"{trace.Key}.{column}")),
        ];
        var anySucceeded = summary.Progress.Done > summary.Progress.Failed;
        return
        [
            .. from name in anySucceeded ? Named(campaign).Except(summary.Measures) : []
            select "the campaign names an " + Wording.Unknown("measure", name, summary.Measures),
            .. from figure in campaign.Figures.OfType<TraceFigureSpec>()
            where anySucceeded && !data.Traces.Unaligned.Any(trace => trace.Name == figure.Trace)
            from name in figure.Columns.Append(figure.X).Select(column => $"{figure.Trace}.{column}").Except(columns)
            select $"the figure {figure.Name} names an {Wording.Unknown("column", name, columns)}",
            .. from trace in data.Traces.Unaligned
            select $"the replicates of the trace {trace.Name} have different values of {trace.Names[0]}, so it cannot be averaged: give it a [[trace]] with at = {{ from = …, to = …, step = … }}",
            .. from name in campaign.Plan.TrialSpec.KeepTrials ? [] : summary.Texts
            select $"the result's {Wording.Quote(name)} is text, so it is left out without keep_trials = true",
            .. summary.Notes,
            .. summary.Progress.Failed > 0 ? NotSent(campaign, trials) : [],
        ];
    }

    /// <summary>The measures that a fit, figure, target or refinement names.</summary>
    private static IEnumerable<string> Named(Campaign campaign) =>
        campaign
            .Figures.SelectMany(figure => figure.MeasuresShown)
            .Concat(campaign.Fits.Select(fit => fit.Y))
            .Concat(
                campaign
                    .Figures.OfType<DistributionSpec>()
                    .Select(figure => figure.X)
                    .OfType<string>()
                    .Concat(campaign.Plan.Search?.Objective.Names ?? [])
                    .Except(campaign.Plan.TrialSpec.Names)
                    .Except(Operations.Constants.Keys)
            )
            .Concat(campaign.Plan.Ensemble.Targets.Select(target => target.Measure))
            .Concat(campaign.Plan.Refine is { } refine ? [refine.Measure] : []);

    private static IEnumerable<string> NotSent(Campaign campaign, TrialTables trials) =>
        trials.Reasons(10).SelectMany(failure => NotSent(campaign, failure.Reason)).Distinct().Take(5);

    /// <summary>
    /// A hint for each file that an error names, and that lies beside the campaign without going to its trials.
    /// </summary>
    public static IEnumerable<string> NotSent(Campaign campaign, string error) =>
        from word in campaign.Plan.TrialSpec.Model is ProgramSource
        && !error.StartsWith("no ", StringComparison.Ordinal)
            ? PathLike().Matches(error).AsEnumerable()
            : []
        from path in new[] { ModelFiles.Plain(word.Value.TrimEnd('.')), word.Value + ".py" }
        where
            ShippedFile.StaysInside(path)
            && File.Exists(Path.Combine(campaign.Source.Folder, path))
            && !campaign.Plan.TrialSpec.Model.Files.Any(file => file.Path == path)
        select $"a failed trial names {path}, which lies beside the campaign but was not sent to it: add it to files in [model], or to data if it is large";

    [GeneratedRegex("""(?<=')[^']+(?=')|(?<=")[^"]+(?=")|[\w./+-]+""")]
    private static partial Regex PathLike();
}
