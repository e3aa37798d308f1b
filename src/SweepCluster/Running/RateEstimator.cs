using System.Diagnostics;
using SweepCluster.Results;

namespace SweepCluster.Running;

/// <summary>The recent rate of a run, and the time that is left at that rate.</summary>
internal sealed class RateEstimator
{
    private const double WindowSeconds = 20;
    private const int FewestCounts = 20;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Queue<(double Seconds, long Done)> _counts = new();
    private long _latest = -1;

    /// <summary>Trials a second, and seconds left; the latter is null until a trial has ended.</summary>
    public (double Rate, double? Left) Read(Progress progress)
    {
        var now = _clock.Elapsed.TotalSeconds;
        if (progress.Done != _latest)
            _counts.Enqueue((now, _latest = progress.Done));
        while (_counts.Count > FewestCounts && now - _counts.Peek().Seconds > WindowSeconds)
            _counts.Dequeue();

        var (since, before) = _counts.Peek();
        var rate = progress.Done > before ? (progress.Done - before) / (now - since) : 0;
        return (rate, rate > 0 ? (progress.Trials - progress.Done) / rate : null);
    }

    /// <summary>As in "1.2M/s".</summary>
    public static string Format(double rate) =>
        rate switch
        {
            >= 1e6 => $"{Numbers.Brief(rate / 1e6, 3)}M/s",
            >= 1e3 => $"{Numbers.Brief(rate / 1e3, 3)}k/s",
            > 0 and < 0.1 => $"{Numbers.Brief(rate * 3600, 2)}/h",
            _ => $"{Numbers.Brief(rate, 3)}/s",
        };
}
