using SweepCluster.Trials;

namespace SweepCluster;

/// <summary>One run of a model: what goes in, and what comes out. It is reused, so keep no reference to it.</summary>
public sealed class Trial : Arguments
{
    internal Trial(string[] names)
        : base(names, new Value[names.Length]) { }

    /// <summary>The trial's number among those of its point, from 0.</summary>
    public long Replicate { get; private set; }

    /// <summary>For a generator of your own: from 1 to 2^31-1, and different for every replicate of a point.</summary>
    public int Seed => Seeds.ForProgram(Cell.Seed, Replicate);

    /// <summary>The trial's own random numbers, the same on every machine.</summary>
    public RandomSource Random { get; } = new();

    /// <summary>Set when the run is stopping. A long trial should look at it now and then, and throw.</summary>
    public CancellationToken Cancellation { get; internal set; }

    internal Cell Cell { get; private set; }
    internal List<(string Name, double Value)> Reports { get; } = [];
    internal string? Failure { get; private set; }
    internal bool Finished { get; set; }

    /// <summary>Reports a measure. NaN and infinities mean that it is missing in this trial.</summary>
    public void Report(string measure, double value) => Reports.Add((measure, value + 0.0));

    /// <summary>Marks the trial as failed: it is listed with the reason, and left out of the averages.</summary>
    public void Fail(string reason) => Failure = Wording.Shorten(reason, Limits.ReasonCharacters);

    internal void Start(Cell cell, long replicate)
    {
        (Cell, Replicate, Failure, Finished) = (cell, replicate, null, false);
        Reports.Clear();
        Random.Start(Seeds.ForTrial(cell.Seed, replicate));
    }
}
