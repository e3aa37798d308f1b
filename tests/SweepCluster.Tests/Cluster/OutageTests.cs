using Xunit.Abstractions;

namespace SweepCluster.Tests.Cluster;

public class OutageTests(ITestOutputHelper output) : GatedCampaign(output)
{
    private readonly List<string> _namespaces = [];

    [NeedsFact("sh")]
    public async Task Workers_rejoin_a_coordinator_that_was_killed_and_started_again()
    {
        var coordinator = await StartCoordinator(Listen);
        StartedProcess[] workers = [StartWorker("a"), StartWorker("b")];
        await Task.WhenAll(Holds("a"), Holds("b"));

        coordinator.Kill();
        coordinator = await StartCoordinator(Listen);
        await Timed("rejoined", Task.WhenAll(Holds("a", 2), Holds("b", 2)));

        await AssertCompletes(coordinator, workers);
        Assert.Equal(20, coordinator["trials_reused"]);
    }

    [NeedsFact("sh")]
    public async Task A_worker_frozen_for_half_a_minute_returns()
    {
        var coordinator = await StartCoordinator(Listen);
        StartedProcess[] workers = [StartWorker("a"), StartWorker("b")];
        await Task.WhenAll(Holds("a"), Holds("b"));

        workers[0].Signal("STOP");
        await Task.WhenAll(Timed("given up", coordinator.Says("worker lost")), Task.Delay(TimeSpan.FromSeconds(30)));
        workers[0].Signal("CONT");
        await Timed("returned", workers[0].Says("working for", 2));
        await coordinator.Says("worker joined", 3);

        await AssertCompletes(coordinator, workers);
    }

    [NeedsFact("root", "ip", "nft")]
    public async Task A_worker_returns_when_a_partition_heals()
    {
        var (here, there) = (await Namespace("a"), await Namespace("b"));
        await Shell($"ip link add wire netns {here} type veth peer name wire netns {there}");
        foreach (var (name, address) in new[] { (here, "192.0.2.1/24"), (there, "192.0.2.2/24") })
        {
            await Shell($"ip -n {name} address add {address} dev wire");
            await Shell($"ip -n {name} link set wire up");
        }

        var coordinator = StartOther(
            "ip",
            [
                "netns",
                "exec",
                here,
                Program,
                .. "run gated.toml --out out --threads 0 --json --listen 192.0.2.1:7400".Split(' '),
            ]
        );
        StartedProcess[] workers =
        [
            StartWorker("near", "", "ip", "netns", "exec", here),
            StartWorker("far", "", "ip", "netns", "exec", there),
        ];
        await Task.WhenAll(Holds("near"), Holds("far"));

        await RunOther(
            "ip",
            "netns",
            "exec",
            there,
            "nft",
            "add table inet cut; add chain inet cut in { type filter hook input priority 0; policy drop; }; "
                + "add chain inet cut out { type filter hook postrouting priority 0; policy drop; }"
        );
        await Timed("given up", coordinator.Says("worker lost"));
        await workers[1].Says("waiting for the coordinator");
        await RunOther("ip", "netns", "exec", there, "nft", "delete table inet cut");
        await Timed("returned", Holds("far", 2));

        await AssertCompletes(coordinator, workers);
    }

    protected override void CleanUp() =>
        _namespaces.ForEach(name => System.Diagnostics.Process.Start("ip", ["netns", "delete", name]).WaitForExit());

    private async Task<string> Namespace(string side)
    {
        var name = $"sweep-{Environment.ProcessId}-{side}";
        await RunOther("ip", "netns", "add", name);
        _namespaces.Add(name);
        await RunOther("ip", "-n", name, "link", "set", "lo", "up");
        return name;
    }
}
