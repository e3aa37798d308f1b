using SweepCluster.Trials;

namespace SweepCluster.Engine.Scheduling;

/// <summary>Trials, with how many workers have died while holding them.</summary>
internal sealed record Work(IReadOnlyList<Slice> Slices, int Deaths = 0)
{
    /// <summary>After two deaths, work runs on a worker by itself, so that a third can be laid to it.</summary>
    public bool RunsAlone => Deaths >= 2;
}

/// <summary>
/// Work that was held by workers that died. One death means nothing. After more, the work is cut into pieces that run
/// alone, until the one trial that kills is found.
/// </summary>
/// <param name="deathsToConvict">How many workers must die with one trial, before that trial fails.</param>
internal sealed class Suspects(int deathsToConvict)
{
    public const string Verdict = "it kept ending the workers that ran it";

    /// <summary>Two deaths in company, and then two with nothing else on the worker.</summary>
    public const int DeathsForOwnModel = 4;

    /// <summary>
    /// A built-in model is far less likely to be at fault than a cluster so overloaded that it loses every worker in
    /// turn, and such a spell must not change the results.
    /// </summary>
    public const int DeathsForBuiltInModel = 100;

    private const int Pieces = 32;

    private readonly Queue<Work> _waiting = new();

    public Work? Next => _waiting.TryPeek(out var work) ? work : null;

    public Work Take() => _waiting.Dequeue();

    public void Return(Work work) => _waiting.Enqueue(work);

    /// <summary>Takes back the work of a worker that died. Returns the trial at fault, once that is certain.</summary>
    public Slice? Blame(Work work)
    {
        var trials = work.Slices.Sum(slice => slice.Trials);
        if (trials == 1 && work.Deaths + 1 >= deathsToConvict)
            return work.Slices[0];

        if (trials == 1 || work.Deaths == 0)
        {
            Return(work with { Deaths = work.Deaths + 1 });
            return null;
        }

        var whole = new Backlog();
        whole.Return(work.Slices);
        while (whole.Trials > 0)
            Return(new Work(whole.Take((trials + Pieces - 1) / Pieces), Deaths: 2));

        return null;
    }
}
