using SweepCluster.Campaigns;
using SweepCluster.Campaigns.Reading;
using SweepCluster.OwnModels;
using SweepCluster.Results;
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
        var makeModel = ModelLoader.Load(campaign.Plan.TrialSpec.Model, campaign.Source.Folder, Models);
        var (resultSet, backlog) = (new ResultSet(), new Backlog());
        resultSet.Adopt(campaign.Plan);
        for (Round round; (round = Round.Next(resultSet)).Slices.Count > 0; )
        {
            backlog.Return(round.Slices);
            var threads = Enumerable
                .Range(0, Threads)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () => Work(makeModel(), resultSet, backlog, cancellation),
                        default,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                );
            Task.WhenAll(threads).GetAwaiter().GetResult();
            cancellation.ThrowIfCancellationRequested();
        }

        var summary = new ResultSummary(resultSet);
        return new SweepResults(
            summary.Results(),
            summary.Progress.Failed > 0 ? new TrialTables(resultSet).Failures() : null
        );
    }

    private void Work(IModel model, ResultSet resultSet, Backlog backlog, CancellationToken cancellation)
    {
        using var resources = Models.Contains(model) ? null : model as IDisposable;
        var runner = new BatchRunner(model, resultSet.Plan!.TrialSpec);
        for (long size = runner.Lanes; !cancellation.IsCancellationRequested; )
        {
            Batch batch;
            lock (resultSet)
                batch = new Batch(
                    0,
                    backlog.Take(Math.Max(runner.Lanes, Math.Min(size, backlog.Trials / Threads))),
                    2 * BatchTime
                );

            if (batch.Trials == 0)
                return;

            var result = runner.Run(batch, cancellation);
            size = (long)(result.Trials * (BatchTime / result.Took));
            lock (resultSet)
            {
                resultSet.Add(result.Outcomes, entry: 1);
                backlog.Return(Backlog.After(batch.Slices, result.Trials));
            }
        }
    }
}
