namespace SweepCluster.Trials;

/// <summary>The trials that wait to be handed out, in order.</summary>
internal sealed class Backlog
{
    /// <summary>Keeps a batch well inside one network frame.</summary>
    private const int MaxBytes = Limits.MiB / 2;

    /// <summary>A thread's exact sums have room for 2^31 terms.</summary>
    private const long MaxTrials = 500_000_000;

    private readonly Stack<Slice> _slices = new();

    public long Trials { get; private set; }

    /// <summary>Puts slices before those that are there.</summary>
    public void Return(IReadOnlyList<Slice> slices)
    {
        for (var i = slices.Count - 1; i >= 0; i--)
        {
            _slices.Push(slices[i]);
            Trials += slices[i].Trials;
        }
    }

    /// <summary>The first trials: as many as asked for, unless they are fewer or would not fit a frame.</summary>
    public List<Slice> Take(long trials)
    {
        var taken = new List<Slice>();
        var (wanted, bytes) = (Math.Min(trials, MaxTrials), 0);
        while (wanted > 0 && bytes < MaxBytes && _slices.TryPop(out var slice))
        {
            if (slice.Trials > wanted)
            {
                _slices.Push(slice with { From = slice.From + wanted });
                slice = slice with { To = slice.From + wanted };
            }

            taken.Add(slice);
            (wanted, Trials, bytes) = (wanted - slice.Trials, Trials - slice.Trials, bytes + SizeOf(slice));
        }

        return taken;
    }

    /// <summary>What is left of some slices after their first trials.</summary>
    public static List<Slice> After(IReadOnlyList<Slice> slices, long trials)
    {
        var rest = new List<Slice>();
        foreach (var slice in slices)
        {
            if (trials < slice.Trials)
                rest.Add(slice with { From = slice.From + trials });

            trials = Math.Max(0, trials - slice.Trials);
        }

        return rest;
    }

    private static int SizeOf(Slice slice)
    {
        var bytes = 64;
        foreach (var value in slice.Values)
            bytes += 12 + (value.HasNumber ? 0 : 3 * value.ToString().Length);

        return bytes;
    }
}
