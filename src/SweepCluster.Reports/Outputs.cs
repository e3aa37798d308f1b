using SweepCluster.Campaigns;
using SweepCluster.Ledgers;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Pages;
using SweepCluster.Tables;
using SweepCluster.Trials;

namespace SweepCluster.Reports;

/// <summary>Everything that a run leaves in its folder beside the store, all of it rebuilt from the ledger.</summary>
internal sealed class Outputs(Campaign campaign, Ledger ledger, IKeptRows kept)
{
    public Subject Subject { get; } = new(campaign, new Findings(ledger));
    public TrialTables Trials { get; } = new(ledger);

    /// <summary>What was written, relative to the folder.</summary>
    public List<string> Written { get; } = [];

    /// <summary>The measures that a fit, figure, target or refinement names, and that no trial reported.</summary>
    public IEnumerable<string> Unreported =>
        campaign
            .Figures.SelectMany(figure =>
                figure is CurvesSpec curves ? curves.Measures : [((HeatMapSpec)figure).Measure]
            )
            .Concat(campaign.Fits.Select(fit => fit.Y))
            .Concat(campaign.Plan.Ensemble.Targets.Select(target => target.Measure))
            .Concat(campaign.Plan.Refine is { } refine ? [refine.Measure] : [])
            .Except(Findings.Measures);

    private Findings Findings => Subject.Findings;

    public void Write(string folder, Provenance provenance)
    {
        var drawing = Task.Run(() =>
            Task.WhenAll(
                Subject
                    .Figures()
                    .Select(figure => Task.Run(() => (figure, Files: figure.Save(Path.Combine(folder, "figures")))))
            )
        );
        var tables = Tables().ToList();
        foreach (var (file, table) in tables)
            Csv.Save(table, Path.Combine(folder, file));

        var figures = drawing.GetAwaiter().GetResult();
        var page = new Page(campaign.Plan.Name).Paragraph(Summary()).Figures(figures.Select(drawn => drawn.figure));
        foreach (var (file, table) in tables.Where(table => table.File != "trials.csv").Reverse())
            page.Heading(Subject.Title(Path.GetFileNameWithoutExtension(file))).Table(table, file);

        page.Heading("Campaign").Code(campaign.Source.Text).Heading("To reproduce").Code(provenance.Command);
        Files.Replace(Path.Combine(folder, "report.html"), page.ToString());

        Written.AddRange([
            .. tables.Select(table => table.File),
            .. figures.SelectMany(drawn => drawn.Files).Select(file => $"figures/{file}"),
            "report.html",
        ]);
        foreach (
            var stale in Provenance
                .FilesIn(folder)
                .Except(Written, StringComparer.OrdinalIgnoreCase)
                .Where(ShippedFile.StaysInside)
        )
            Files.TryDelete(Path.Combine(folder, stale));

        Files.Replace(
            Path.Combine(folder, Provenance.FileName),
            provenance.ToJson(campaign, Findings.Progress, Written)
        );
    }

    private IEnumerable<(string File, Table Table)> Tables()
    {
        yield return ("results.csv", Findings.Results());
        if (campaign.Plan.Recipe.KeepTrials)
            yield return ("trials.csv", Trials.Kept(Findings.Measures, kept));
        if (Findings.Progress.Failed > 0)
            yield return ("failures.csv", Trials.Failures());
        if (campaign.Plan.Refine is not null)
            yield return ("transitions.csv", Findings.TransitionTable());
        if (campaign.Fits.Length > 0)
            yield return ("fits.csv", Fits.ToTable(campaign.Plan, Subject.Fits));
    }

    private string Summary()
    {
        var (progress, recipe) = (Findings.Progress, campaign.Plan.Recipe);
        var done = progress.IsComplete ? "" : $"{Wording.Thousands(progress.Done)} of ";
        return $"{Wording.Count(progress.Points, "point")} and {done}{Wording.Count(progress.Trials, "trial")} "
            + $"of {recipe.Model.Name}, with seed {recipe.Seed}; {Wording.Thousands(progress.Failed)} failed. "
            + $"SweepCluster {Product.Version}.";
    }
}
