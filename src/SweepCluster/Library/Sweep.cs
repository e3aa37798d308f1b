using SweepCluster.Campaigns;
using SweepCluster.Campaigns.Reading;
using SweepCluster.Ledgers;
using SweepCluster.OwnModels;
using SweepCluster.Tables;
using SweepCluster.Trials;

namespace SweepCluster;

/// <summary>
/// Runs a campaign file on this process's threads. The results are those of <c>sweepcluster run</c>, to the byte, but
/// nothing is stored: for resuming, workers and figures use the tool, and then <see cref="SweepResults.Read"/>.
/// </summary>
/// <param name="campaignFile">The path of the campaign's TOML file.</param>
public sealed class Sweep(string campaignFile)
{
    private static readonly TimeSpan BatchTime = TimeSpan.FromSeconds(0.1);

    /// <summary>The models that the campaign may name. All threads share each, so it must keep no state.</summary>
    public IReadOnlyList<IModel> Models { get; init; } = [];

    /// <summary>Changes to the campaign, each as the KEY=VALUE of <c>--set</c>.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>How many trials run at once. Default: one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Runs every trial. Those that fail are counted in the results, and do not throw.</summary>
    /// <exception cref="InputException">The campaign is wrong.</exception>
    /// <exception cref="SweepException">Its program cannot be started.</exception>
    public SweepResults Run(CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        var campaign = CampaignReader.Read(CampaignText.Read(campaignFile, Settings), Models);
        var makeModel = ModelLoader.Load(campaign.Plan.Recipe.Model, campaign.Source.Folder, Models);
        var (ledger, backlog) = (new Ledger(), new Backlog());
        ledger.Adopt(campaign.Plan);
        for (Round round; (round = Round.Next(ledger)).Slices.Count > 0; )
        {
            backlog.Return(round.Slices);
            var threads = Enumerable
                .Range(0, Threads)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () => Work(makeModel(), ledger, backlog, cancellation),
                        default,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                );
            Task.WhenAll(threads).GetAwaiter().GetResult();
            cancellation.ThrowIfCancellationRequested();
        }

        var findings = new Findings(ledger);
        return new SweepResults(
            findings.Results(),
            findings.Progress.Failed > 0 ? new TrialTables(ledger).Failures() : null
        );
    }

    private void Work(IModel model, Ledger ledger, Backlog backlog, CancellationToken cancellation)
    {
        using var resources = Models.Contains(model) ? null : model as IDisposable;
        var runner = new BatchRunner(model, ledger.Plan!.Recipe);
        for (long size = runner.Lanes; !cancellation.IsCancellationRequested; )
        {
            Batch batch;
            lock (ledger)
                batch = new Batch(
                    0,
                    backlog.Take(Math.Max(runner.Lanes, Math.Min(size, backlog.Trials / Threads))),
                    2 * BatchTime
                );

            if (batch.Trials == 0)
                return;

            var result = runner.Run(batch, cancellation);
            size = (long)(result.Trials * (BatchTime / result.Took));
            lock (ledger)
            {
                ledger.Add(result.Outcomes, entry: 1);
                backlog.Return(Backlog.After(batch.Slices, result.Trials));
            }
        }
    }
}
