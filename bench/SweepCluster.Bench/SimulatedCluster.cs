using System.Diagnostics;
using Akka.Actor;
using SweepCluster.Campaigns;
using SweepCluster.Campaigns.Reading;
using SweepCluster.Engine;
using SweepCluster.Engine.Storage;
using SweepCluster.Models;
using SweepCluster.Trials;

namespace SweepCluster.Bench;

/// <summary>
/// The real coordinator, aggregator and SQLite store, in real time, with workers that only pretend to compute.
/// Akka's remoting and membership take no part.
/// </summary>
internal sealed class SimulatedCluster(ActorSystem system, Campaign campaign) : IWorkerListener
{
    private const int Workers = 1000;
    private const int Threads = 64;

    /// <summary>With trials of 10 ms on average, ten minutes for every thread.</summary>
    private const string Replicates = "ensemble.replicates=19300000";

    private readonly List<SimulatedWork> _work = [];

    public static async Task Run()
    {
        using var shell = new Shell();
        using var system = ActorSystem.Create("workers", new EngineSettings().For(""));
        using var store = new SqliteStore(shell.Folder);
        var campaign = CampaignReader.Read(
            CampaignText.Read(Path.Combine(Shell.Root, "campaigns", "cost.toml"), Replicates),
            BuiltInModels.All
        );
        var cluster = new SimulatedCluster(system, campaign);
        store.Claim();

        var (clock, before) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var run = new CampaignRun(campaign, store, retryFailed: false);
        await run.Execute(() => (new EngineSettings(), null), cluster, _ => { }, CancellationToken.None);

        var (seconds, work) = (clock.Elapsed.TotalSeconds, cluster._work);
        var (batches, progress) = (work.Sum(worker => worker.Batches), run.Status.Progress);
        var useful = work.Sum(worker => worker.Seconds) * progress.Done / work.Sum(worker => worker.Trials);
        Console.WriteLine(
            $"{Workers:N0} workers of {Threads} threads ran {progress.Done:N0} of {progress.Trials:N0} trials "
                + $"in {seconds:F0} s."
        );
        Console.WriteLine(
            $"Busy with trials that counted, from start to end: {useful / (Workers * Threads * seconds):P1}"
        );
        Console.WriteLine(
            $"Batches: {batches / seconds:N0} a second, "
                + $"of {work.Sum(worker => worker.Seconds) / batches:F0} s on average"
        );
        Console.WriteLine(
            "Load, with the simulated workers' own: "
                + $"{(Environment.CpuUsage.TotalTime - before).TotalSeconds / seconds:P0} of a core"
        );
    }

    public void Serve(IActorRef? coordinator, Func<string[]> standbys)
    {
        if (coordinator is null)
            return;

        var (trialSpec, random) = (campaign.Plan.TrialSpec, new Random(1));
        var sample = new Batch(0, [new Slice(campaign.Plan.Grid.ValuesAt(0, 0), 0, 100)], TimeSpan.FromHours(1));
        var tally = new BatchRunner(campaign.Model, trialSpec).Run(sample, default).Outcomes[0].Segment.Tally;
        for (var i = 0; i < Workers; i++)
        {
            var work = new SimulatedWork(
                new CellIdentity(trialSpec),
                tally,
                trialsPerSecond: 75 + 50 * random.NextDouble()
            );
            _work.Add(work);
            system.ActorOf(Props.Create(() => new SimulatedWorker(coordinator, Threads, work)));
        }
    }
}
