using Akka.Actor;

namespace SweepCluster.Engine;

/// <summary>The way by which workers from elsewhere reach a run's coordinator.</summary>
internal interface IWorkerListener
{
    /// <param name="coordinator">Null once the run has ended.</param>
    /// <param name="standbys">The addresses that would take over from it.</param>
    void Serve(IActorRef? coordinator, Func<string[]> standbys);
}
