using Akka.Actor;
using SweepCluster.Engine.Messages;
using SweepCluster.Engine.Schema;
using SweepCluster.Results;
using SweepCluster.Statistics;
using SweepCluster.Trials;

namespace SweepCluster.Bench;

/// <summary>Makes up the results of one machine's batches, of the size of real ones, and keeps count.</summary>
internal sealed class SimulatedWork(CellIdentity identity, Tally tally, double trialsPerSecond)
{
    public long Batches { get; private set; }
    public long Trials { get; private set; }
    public double Seconds => Trials / trialsPerSecond;

    /// <summary>Batches of one size differ in length by a tenth either way, as trials do.</summary>
    public BatchResult Pretend(Batch batch)
    {
        (Batches, Trials) = (Batches + 1, Trials + batch.Trials);
        var outcomes = batch.Slices.Select(slice => new Outcome(
            identity.Of(slice.Values).Key,
            new Segment(slice.From, slice.To, tally)
        ));
        var luck = 0.9 + 0.2 * Random.Shared.NextDouble();
        return new BatchResult(batch.Id, [.. outcomes], TimeSpan.FromSeconds(luck * batch.Trials / trialsPerSecond));
    }
}

/// <summary>Speaks a worker's side of the protocol, through the wire format, with timers for threads.</summary>
internal sealed class SimulatedWorker : ReceiveActor, IWithTimers
{
    private readonly IActorRef _coordinator;
    private readonly Machine _machine;
    private readonly SimulatedWork _work;
    private readonly HashSet<long> _holding = [];
    private readonly Queue<Batch> _waiting = new();
    private long _run;

    public SimulatedWorker(IActorRef coordinator, int threads, SimulatedWork work)
    {
        (_coordinator, _machine, _work) = (coordinator, new Machine("simulated", threads, 512), work);
        Receive<Tick>(_ => Report());
        Receive<WorkAvailable>(_ => Report());
        Receive<RunDescription>(description =>
        {
            _run = description.RunId;
            Report();
        });
        Receive<Assignment>(assignment =>
        {
            _holding.Add(assignment.Batch.Id);
            _waiting.Enqueue(((Assignment)OverTheWire(assignment)).Batch);
            StartBatches();
        });
        Receive<BatchResult>(result =>
        {
            _holding.Remove(result.Id);
            _coordinator.Tell(OverTheWire(new Done(result)));
            StartBatches();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.Zero, TimeSpan.FromSeconds(1));

    private static IWireMessage OverTheWire(IWireMessage message) => WireFormat.Read(WireFormat.Write(message));

    private void Report() => _coordinator.Tell(OverTheWire(new Pull(_machine, _run, 1, [.. _holding])));

    private void StartBatches()
    {
        while (_holding.Count - _waiting.Count < _machine.Threads && _waiting.TryDequeue(out var batch))
        {
            var result = _work.Pretend(batch);
            Timers.StartSingleTimer(result.Id, result, result.Took);
        }
    }
}
