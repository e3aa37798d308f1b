using Akka.Actor;
using Akka.Persistence.Sql;
using Akka.TestKit.Xunit2;
using SweepCluster.Campaigns;
using SweepCluster.Engine;
using SweepCluster.Engine.Actors;
using SweepCluster.Engine.Messages;
using SweepCluster.Engine.Storage;
using SweepCluster.Ledgers;
using SweepCluster.Models;
using SweepCluster.Tables;
using SweepCluster.Trials;
using Record = SweepCluster.Engine.Messages.Record;

namespace SweepCluster.Tests.Engine;

public class ActorTests() : TestKit("akka.test.single-expect-default = 60s")
{
    private const string Toml = "model = \"replicator\"\nparameters.steps = 10\nensemble.replicates = 1000";

    private static readonly Campaign Campaign = InMemory.Read(Toml);
    private static readonly Machine Machine = new("here", 1, 128);

    [Fact]
    public async Task A_coordinator_counts_a_result_only_once_it_is_stored_and_sends_it_again_after_a_failure()
    {
        var (aggregator, statuses) = (CreateTestProbe(), CreateTestProbe());
        var job = JobWith(Props.Empty) with
        {
            MayPass = _ => true,
            OnStatus = status => statuses.Ref.Tell(status.Progress.Done, null),
        };
        var coordinator = Sys.ActorOf(Props.Create(() => new Coordinator(job)));
        aggregator.Send(coordinator, new JournalOpened());

        coordinator.Tell(new Pull(Machine, 0, 1, []));
        coordinator.Tell(new Pull(Machine, (await ExpectMsgAsync<Welcome>()).Job, 5, []));
        coordinator.Tell(new Done(Run((await ExpectMsgAsync<Assignment>()).Batch)));
        var record = await aggregator.ExpectMsgAsync<Record>();
        aggregator.Send(coordinator, new JournalFailed(new IOException()));
        aggregator.Send(coordinator, new JournalOpened());

        Assert.Same(record, await aggregator.ExpectMsgAsync<Record>());
        Assert.Equal(0, await statuses.ExpectMsgAsync<long>());
        aggregator.Send(coordinator, new Recorded(5, 0));
        Assert.Equal(5, await statuses.FishForMessageAsync<long>(done => done > 0));
    }

    [Fact]
    public async Task A_worker_pulls_runs_and_says_goodbye()
    {
        var worker = StartWorker();
        Assert.Equal(0, (await ExpectMsgAsync<Pull>()).Job);

        worker.Tell(new Welcome(7, Campaign.Plan.Recipe));
        await FishForMessageAsync<Pull>(pull => pull.Job == 7);
        worker.Tell(new Assignment(7, new Batch(1, FirstRound().Slices, TimeSpan.FromHours(1))));

        Assert.Equal(1000, ((Done)await FishForMessageAsync(message => message is Done)).Result.Trials);
        worker.Tell(new Halt());
        Assert.Equal(new Goodbye(null), await FishForMessageAsync(message => message is Goodbye));
    }

    [Fact]
    public async Task A_worker_with_another_version_of_the_model_leaves_and_names_both()
    {
        StartWorker().Tell(new Welcome(7, Campaign.Plan.Recipe with { Model = new BuiltInSource("replicator", 99) }));

        var goodbye = (Goodbye)await FishForMessageAsync(message => message is Goodbye);

        Assert.Contains("needs replicator version 99, and this worker has version 1", goodbye.Trouble);
    }

    [Fact]
    public async Task The_aggregator_drops_repeats_and_prunes_its_journal_behind_a_snapshot()
    {
        var folder = Directory.CreateTempSubdirectory("sweep-test-");
        using var store = new SqliteStore(folder.FullName);
        store.Claim();
        var settings =
            $"akka.persistence.journal.sql {{ {store.Connection} }}\n"
            + $"akka.persistence.snapshot-store.sql {{ {store.Connection} }}";
        var system = ActorSystem.Create(
            "test",
            new Tuning().For(settings, "store").WithFallback(SqlPersistence.DefaultConfiguration)
        );
        var (history, parent) = (new History(), CreateTestProbe(system));
        var opening = history.Begin(Campaign.Plan, retryFailed: false);
        var aggregator = parent.ChildActorOf(Props.Create(() => new Aggregator(store, history, opening)));
        await parent.ExpectMsgAsync<JournalOpened>(TimeSpan.FromMinutes(1));

        foreach (var (index, from) in Enumerable.Range(0, 100).SelectMany(i => new[] { 10 * i, 10 * i }).Index())
        {
            aggregator.Tell(
                new Record(
                    Run(
                        new Batch(
                            0,
                            [FirstRound().Slices[0] with { From = from, To = from + 10 }],
                            TimeSpan.FromHours(1)
                        )
                    ).Outcomes,
                    []
                )
            );
            Assert.Equal(
                index % 2 == 0 ? 10 : 0,
                (await parent.ExpectMsgAsync<Recorded>(TimeSpan.FromMinutes(1))).Trials
            );
        }

        await Host.Until(() =>
            (long)store.Use(connection => connection.Run("SELECT count(*) FROM sweep_journal")) < 150
        );
        Assert.Equal(
            new InMemory().Results(Toml),
            InMemory.Text(new Findings(new JournalReader(store).Read().Ledger).Results())
        );
        await system.Terminate();
        store.Dispose();
        folder.Delete(recursive: true);
    }

    private static Round FirstRound()
    {
        var ledger = new Ledger();
        ledger.Adopt(Campaign.Plan);
        return Round.Next(ledger);
    }

    private static Job JobWith(Props aggregator) =>
        new(Campaign.Plan.Recipe, "", FirstRound(), aggregator, new Tuning("sweepcluster.silence = 1h"));

    private static BatchResult Run(Batch batch) =>
        new BatchRunner(Campaign.Model, Campaign.Plan.Recipe).Run(batch, default);

    private IActorRef StartWorker()
    {
        var (coordinator, setup) = (TestActor, new WorkerSetup(Machine, BuiltInModels.All, new Tuning()));
        return Sys.ActorOf(Props.Create(() => new Worker(coordinator, setup)));
    }
}
