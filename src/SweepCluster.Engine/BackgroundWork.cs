using System.Collections.Concurrent;

namespace SweepCluster.Engine;

/// <summary>
/// What may still be winding down when a run has returned. A process that is about to exit need not wait for it; a
/// library must.
/// </summary>
internal sealed class BackgroundWork
{
    private readonly ConcurrentQueue<Task> _tasks = new();

    public void Add(Task task) => _tasks.Enqueue(task);

    /// <summary>Whatever failed has been reported in its own place.</summary>
    public async Task Finish()
    {
        while (_tasks.TryDequeue(out var task))
            await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
