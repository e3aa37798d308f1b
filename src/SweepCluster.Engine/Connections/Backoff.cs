namespace SweepCluster.Engine.Connections;

internal static class Backoff
{
    /// <summary>
    /// Short enough that a new coordinator hears of a worker's trials before it gives them to others.
    /// </summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(4);

    private static readonly TimeSpan First = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Waits ever longer, and by chance a little less, so that many workers do not all come back at once.
    /// </summary>
    public static Task Wait(int failures, CancellationToken stop) =>
        Task.WhenAny(
            Task.Delay(
                Math.Min(Longest / First, Math.Pow(2, failures)) * (0.5 + Random.Shared.NextDouble() / 2) * First,
                stop
            )
        );
}
