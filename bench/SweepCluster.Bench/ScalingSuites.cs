using System.Net;
using System.Net.Sockets;
using SweepCluster.Models.Vectors;
using static SweepCluster.Bench.Contender;
using static SweepCluster.Bench.Contest;
using static SweepCluster.Bench.ScienceSuites;

namespace SweepCluster.Bench;

/// <summary>The cost campaign on more threads and processes.</summary>
internal static class ScalingSuites
{
    /// <summary>Replicates that keep two threads busy for about so long.</summary>
    private static readonly int HalfAMinute = Widths.Best == 512 ? 150_000 : 40_000;

    private static readonly int AMinute = 2 * HalfAMinute;

    public static Task Threads()
    {
        var (two, port) = (Cost("two threads", HalfAMinute, "--threads 2"), FreePort());
        static string Half(int seed) =>
            $"sweepcluster run campaigns/cost.toml --out {seed} --threads 1 --set seed={seed} --set "
            + $"ensemble.replicates={HalfAMinute / 2}";

        // A browser on the same cores would be measured too, so this asks for what the page would, as often.
        var watch = $"curl -s localhost:{port}/status localhost:{port}/figure?index=0 > seen || true; sleep 1";
        return Hold(
            "step",
            two,
            Whole("two one-thread runs side by side", $"{Half(1)} & {Half(2)}; wait $!", CostSteps(HalfAMinute)),
            two with
            {
                Name = "two threads, with the dashboard open",
                Command = $"while :; do {watch}; done &> /dev/null & {two.Command} --dashboard {port}; kill $!",
            }
        );
    }

    public static Task Workers() => Hold("step", Cost("two threads", AMinute, "--threads 2"), OnWorkers(2, AMinute));

    /// <summary>Far more workers than cores: it shows what a coordinator bears, and no gain.</summary>
    public static Task Crowd() =>
        Hold("step", OnWorkers(int.Parse(Environment.GetEnvironmentVariable("WORKERS") ?? "40"), 2 * AMinute));

    private static Contender OnWorkers(int count, int replicates)
    {
        var coordinator = Cost("", replicates, $"--threads 0 --listen 127.0.0.1:{FreePort()}");
        return new Contender(
            $"{count} one-thread worker processes",
            $"for i in $(seq {count}); do sweepcluster worker --join out/join.toml --threads 1 &> worker$i & "
                + $"done; {coordinator.Command}; wait",
            (timing, shell) =>
                timing.Errors.Split("worker joined").Length - 1 == count && !timing.Errors.Contains("worker lost")
                    ? coordinator.Cost(timing, shell)
                    : throw new InvalidOperationException($"not all {count} workers stayed:\n{timing.Errors}")
        );
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
