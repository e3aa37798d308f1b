using SweepCluster.Engine;
using SweepCluster.Running;

namespace SweepCluster.Cli.Running;

/// <summary>A bar on a terminal. In a log, a plain line now and then, ever more rarely.</summary>
internal sealed class ProgressDisplay : IAsyncDisposable
{
    private const int NarrowestBar = 8;
    private const int WidestBar = 40;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    private readonly PeriodicTimer _timer = new(TimeSpan.FromSeconds(Terminal.IsInteractive ? 0.2 : 2));
    private readonly Task _showing;

    public ProgressDisplay(string name, Func<RunStatus> status) => _showing = Show(Wording.Printable(name), status);

    /// <summary>The line for a terminal of some width: what does not fit is left out, the least needed first.</summary>
    public static string Line(string name, RunStatus status, (double Rate, double? Left) speed, int width, bool withBar)
    {
        var progress = status.Progress;
        var share = (double)progress.Done / Math.Max(1, progress.Trials);
        (string? Text, int Rank)[] all =
        [
            ($"{Math.Floor(100 * share)}%", 0),
            ($"{Wording.Thousands(progress.Done)}/{Wording.Count(progress.Trials, "trial")}", 4),
            (speed.Rate > 0 ? RateEstimator.Format(speed.Rate) : null, 3),
            (speed.Left is { } left ? $"{Durations.Format(Math.Ceiling(left))} left" : null, 1),
            (progress.Failed > 0 ? $"{Wording.Thousands(progress.Failed)} failed" : null, 2),
            (status.Workers.Length != 1 ? Wording.Count(status.Workers.Length, "worker") : null, 5),
        ];
        string Facts(int rank) =>
            string.Join("  ", all.Where(fact => fact.Text is not null && fact.Rank <= rank).Select(fact => fact.Text));
        if (!withBar)
            return $"{name}: {Facts(all.Length)}";

        name = Wording.Shorten(name, Math.Max(4, width / 4));
        var room = width - 1 - name.Length - 2;
        var facts = Enumerable
            .Range(0, all.Length)
            .Reverse()
            .Select(Facts)
            .FirstOrDefault(text => text.Length + NarrowestBar <= room);
        if (facts is null)
            return Facts(0);

        var bar = Math.Min(WidestBar, room - facts.Length);
        var filled = (int)(share * bar);
        return $"{name} {Terminal.Paint(new string('█', filled), 36)}{new string('░', bar - filled)} {facts}";
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _showing;
        Terminal.Live("");
    }

    private async Task Show(string name, Func<RunStatus> status)
    {
        var rates = new RateEstimator();
        rates.Read(status().Progress);
        while (await _timer.WaitForNextTickAsync())
        {
            var now = status();
            var speed = rates.Read(now.Progress);
            if (Terminal.IsInteractive)
            {
                Terminal.Live(Line(name, now, speed, Terminal.Width, withBar: true));
                continue;
            }

            Terminal.Note(Line(name, now, speed, 0, withBar: false));
            LengthenPause();
        }
    }

    private void LengthenPause()
    {
        try
        {
            _timer.Period = 1.5 * _timer.Period < LongestPause ? 1.5 * _timer.Period : LongestPause;
        }
        catch (ObjectDisposedException)
        {
            // The run has just ended.
        }
    }
}
