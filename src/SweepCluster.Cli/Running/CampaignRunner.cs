using System.Diagnostics;
using SweepCluster.Campaigns;
using SweepCluster.Cli.Dashboard;
using SweepCluster.Engine;
using SweepCluster.Engine.Storage;
using SweepCluster.Reports;
using SweepCluster.Reports.Drawing;

namespace SweepCluster.Cli.Running;

/// <summary>Runs campaigns one after another, with the same workers, from their stores to their outputs.</summary>
/// <param name="home">The folder for the join file.</param>
internal sealed class CampaignRunner(RunOptions options, string home, CancellationToken stop) : IAsyncDisposable
{
    public const string HowToResume = "Stopped. Finished work is stored: run the same command again to resume.";

    private readonly RemoteAccess? _remote = options.Listens ? new RemoteAccess(options, home) : null;
    private DashboardServer? _dashboard;
    private Task? _warmUp;
    private bool _standingBy = options.StandbyFor is not null;

    /// <param name="command">What the report says will reproduce it.</param>
    public async Task<RunSummary> Run(Campaign campaign, string folder, string command)
    {
        var clock = Stopwatch.StartNew();
        using SqlStore store = options.Store is { } url
            ? new PostgresStore(url, campaign.Plan.Name)
            : new SqliteStore(folder);
        var isNew = store is SqliteStore { Exists: false };
        _warmUp ??= Task.Run(() => WarmUp(isNew), CancellationToken.None);
        if (!_standingBy)
            store.Claim();
        if (options.Dashboard is { } page)
            _dashboard ??= await DashboardServer.Start(page, home);
        if (_standingBy && !await TakeOver((PostgresStore)store))
            return new RunSummary(
                campaign,
                folder,
                Ending.Interrupted,
                new RunStatus(default, 0, []),
                clock.Elapsed,
                null
            );

        var run = new CampaignRun(campaign, store, options.RetryFailed);
        StoreLocator.Remember(folder, store);
        if (run is { Replaces: not null, HasWork: true })
            Terminal.Note(
                $"the model has changed since the last run (it was {run.Replaces.Identity}), "
                    + "so its trials are recomputed"
            );

        _dashboard?.Show(new LiveView(campaign, run));
        _standingBy &= !run.HasWork;
        var ending = await Execute(campaign, run);
        if (ending == Ending.Interrupted)
            return new RunSummary(campaign, folder, ending, run.Status, clock.Elapsed, null);

        var outputs = new Outputs(campaign, run.History.ResultSet, new KeptRows(store));
        var runs = run.History.Runs.ConvertAll(past => new PastRun(
            DateTimeOffset.FromUnixTimeSeconds(past.StartedUnixSeconds),
            past.Version,
            past.Host
        ));
        outputs.Write(folder, new Provenance(command, store.Name, runs, run.History.Machines));
        return new RunSummary(campaign, folder, ending, run.Status, clock.Elapsed, outputs);
    }

    public Task DismissWorkers() => _standingBy ? Task.CompletedTask : _remote?.Dismiss() ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (_remote is not null)
            await _remote.DisposeAsync();
        if (_dashboard is not null)
            await _dashboard.Close(stop);
    }

    /// <summary>Loads what the run will need, in that order. A finished campaign needs only its figures.</summary>
    private async Task WarmUp(bool isNew)
    {
        if (isNew)
        {
            _ = options.EngineSettings;
            await JournalWarmUp.Run();
        }

        Figure.WarmUp();
    }

    /// <summary>False if it was stopped while standing by.</summary>
    private async Task<bool> TakeOver(PostgresStore store)
    {
        try
        {
            var address = await _remote!.StandbyAddress(stop);
            Terminal.Note($"standing by at {address} for {store.Campaign}");
            await store.StandBy(address.ToString(), stop);
            Terminal.Note("the active coordinator has gone; taking over");
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private async Task<Ending> Execute(Campaign campaign, CampaignRun run)
    {
        var listener = _standingBy ? null : _remote?.Open(run.HasWork);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, _remote?.AllWorkersFailed ?? default);
        await using var display = run.HasWork ? new ProgressDisplay(campaign.Plan.Name, () => run.Status) : null;
        var ending = await run.Execute(LocalSetup, listener, Terminal.Note, either.Token);
        return ending == Ending.Interrupted && !stop.IsCancellationRequested
            ? throw new SweepException("every worker that --ssh started has failed, and --threads is 0")
            : ending;
    }

    private (EngineSettings, Engine.Actors.WorkerSetup?) LocalSetup() =>
        (
            options.EngineSettings,
            options.Threads > 0 ? RunOptions.WorkerWith(options.Threads, options.EngineSettings) : null
        );
}
