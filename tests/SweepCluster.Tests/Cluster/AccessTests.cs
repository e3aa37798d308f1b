using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using SweepCluster.Engine.Clustering;
using Xunit.Abstractions;

namespace SweepCluster.Tests.Cluster;

public class AccessTests(ITestOutputHelper output) : GatedCampaign(output)
{
    [NeedsFact("sh")]
    public async Task Whoever_lacks_the_key_is_refused_and_the_run_goes_on()
    {
        var coordinator = await StartCoordinator(Listen);
        var worker = StartWorker("a");
        await Holds("a");
        var join = JoinFile.Read(At("out/join.toml"));
        (join with { Key = ClusterKey.Create() }).Write(At("other.toml"));

        var stranger = Start("worker --join other.toml");
        await Timed("wrong key", stranger.Exits(1));
        Assert.Contains("has another key", stranger.Errors);
        Assert.True(await IsHungUpOn(join, stream => Send(stream, "GET / HTTP/1.1\r\n\r\n"u8.ToArray())));
        Assert.True(
            await IsHungUpOn(join, stream => Send(stream, [.. Enumerable.Range(0, 5000).Select(i => (byte)(i * 131))]))
        );
        Assert.True(await IsHungUpOn(join, stream => Shake(stream, join, null)));
        Assert.True(await IsHungUpOn(join, stream => Shake(stream, join, ClusterKey.Create())));

        await AssertCompletes(coordinator, worker);
    }

    [NeedsFact("root", "sshd", "ssh")]
    public async Task Workers_started_by_ssh_do_the_work_and_none_is_left_behind()
    {
        await StartSshd();
        var options = $"{Listen} --ssh one,two,closed";
        var coordinator = await StartCoordinator(options);
        await Task.WhenAll(coordinator.Says("worker joined", 2), coordinator.Says("the worker on closed failed"));
        Assert.Equal(2, Tethered().Count);
        Assert.All(Tethered(), arguments =>
            Assert.DoesNotContain(JoinFile.Read(At("out/join.toml")).Key.Secret, arguments)
        );

        coordinator.Kill();
        await Until(() => Tethered().Count == 0);

        coordinator = await StartCoordinator(options);
        await coordinator.Says("worker joined", 2);
        await AssertCompletes(coordinator);
        await Until(() => Tethered().Count == 0);
    }

    /// <summary>The workers' arguments. A worker's child shows them too until it executes, and is left out.</summary>
    private static List<string> Tethered()
    {
        var alike = Directory
            .GetDirectories("/proc")
            .Select(process => (Folder: process, Arguments: Files.TryRead($"{process}/cmdline") ?? ""))
            .Where(process =>
                process.Arguments.StartsWith(Program, StringComparison.Ordinal)
                && process.Arguments.Contains("--tethered")
            )
            .ToDictionary();
        bool IsWorker(string process) =>
            Files.TryRead($"{process}/status") is { } status
            && !alike.Keys.Any(other => status.Contains($"PPid:\t{Path.GetFileName(other)}\n"));

        return [.. alike.Keys.Where(IsWorker).Select(process => alike[process])];
    }

    private static async Task<Stream> Send(Stream stream, byte[] bytes)
    {
        await stream.WriteAsync(bytes);
        return stream;
    }

    private static async Task<Stream> Shake(Stream stream, JoinFile join, ClusterKey key)
    {
        var tls = new SslStream(
            stream,
            false,
            (_, certificate, _, _) => join.Key.Matches(certificate),
            (_, _, _, _, _) => key?.Certificate
        );
        await tls.AuthenticateAsClientAsync("sweepcluster");
        return tls;
    }

    /// <summary>Akka waits 15 s for an accepted peer to introduce itself, so an end before that is a refusal.</summary>
    private static async Task<bool> IsHungUpOn(JoinFile join, Func<Stream, Task<Stream>> greet)
    {
        using var client = new TcpClient(join.Address.Host, join.Address.Port);
        try
        {
            var reading = (await greet(client.GetStream())).CopyToAsync(Stream.Null);
            await reading.WaitAsync(TimeSpan.FromSeconds(14));
        }
        catch (Exception error) when (error is IOException or AuthenticationException or TimeoutException)
        {
            return error is not TimeoutException;
        }

        return true;
    }

    /// <summary>An sshd on loopback, and an ssh on the PATH that knows its key as "one" and "two".</summary>
    private async Task StartSshd()
    {
        var port = Host.FreePort();
        await RunOther("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "key");
        Write(
            "sshd.conf",
            $"ListenAddress 127.0.0.1:{port}\nHostKey {At("key")}\nAuthorizedKeysFile {At("key.pub")}\n"
                + "StrictModes no\nUsePAM yes\nPidFile none\n"
        );
        Write("known", $"[127.0.0.1]:{port} {Read("key.pub")}");
        Write(
            "ssh.conf",
            $"Host closed\nPort {Host.FreePort()}\nHost *\nHostName 127.0.0.1\nPort {port}\n"
                + $"IdentityFile {At("key")}\nUserKnownHostsFile {At("known")}\n"
        );
        Write("bin/ssh", $"#!/bin/sh\nexec {Host.Find("ssh")} -F {At("ssh.conf")} \"$@\"\n");
        await RunOther("chmod", "+x", "bin/ssh");
        Directory.CreateDirectory("/run/sshd");
        await StartOther(Host.Find("sshd"), "-D", "-e", "-f", At("sshd.conf")).Says("Server listening");
        Variables["PATH"] = $"{At("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
    }
}
