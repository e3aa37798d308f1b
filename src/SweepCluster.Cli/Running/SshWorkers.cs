using System.ComponentModel;
using System.Diagnostics;
using SweepCluster.Engine.Clustering;

namespace SweepCluster.Cli.Running;

/// <summary>
/// Workers started through the user's own ssh. The key goes to each on its standard input, which then stays open: a
/// worker ends when that closes, so none outlives this process however it ends.
/// </summary>
internal sealed class SshWorkers : IAsyncDisposable
{
    private readonly List<Process> _sessions = [];
    private readonly Task _ended;
    private volatile bool _closing;

    public SshWorkers(string[] hosts, string? program, JoinFile join, Action onAllFailed)
    {
        var command = RemoteCommand(program);
        _ended = Watch([.. hosts.Select(host => Start(host, command, join))], onAllFailed);
    }

    public static string[] ReadHosts(string list)
    {
        var text = list.StartsWith('@') ? TextFile.Read(list[1..], Limits.MiB, "host list") : list;
        string[] hosts =
        [
            .. text.Split('\n')
                .SelectMany(line =>
                    line.Split('#')[0]
                        .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                ),
        ];
        if (
            hosts.FirstOrDefault(host =>
                host[0] == '-' || !host.All(letter => char.IsLetterOrDigit(letter) || "@.-_:/[]%".Contains(letter))
            ) is
            { } wrong
        )
            throw new InputException(
                $"--ssh: {Wording.Quote(wrong)} is not a host; ports and other options belong in ~/.ssh/config"
            );

        return hosts.Length > 0 ? hosts : throw new InputException("--ssh needs at least one host");
    }

    /// <summary>What a host's name stands for in the user's ssh configuration.</summary>
    public static string RealName(string host)
    {
        using var ssh = Ssh("-G", "--", host);
        return ssh.StandardOutput.ReadToEnd()
            .Split('\n')
            .FirstOrDefault(line => line.StartsWith("hostname ", StringComparison.Ordinal))
            ?[9..].Trim()
            ?? host;
    }

    public async ValueTask DisposeAsync()
    {
        _closing = true;
        foreach (var session in _sessions)
            session.StandardInput.BaseStream.Dispose();

        await Task.WhenAny(_ended, Task.Delay(TimeSpan.FromSeconds(3)));
        foreach (var session in _sessions)
            session.Kill();
    }

    private static Process Ssh(params string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo("ssh", arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Win32Exception error)
        {
            throw new SweepException("--ssh needs the ssh command, which is not on the PATH", error);
        }
    }

    /// <summary>Clusters share their home folders, so the program is tried first where it is here.</summary>
    private static string RemoteCommand(string? program)
    {
        const string arguments = "worker --join - --tethered";
        if (program is not null)
            return $"exec {Wording.ForShell(program)} {arguments}";

        var here = Environment.ProcessPath!;
        var path = Path.GetFileNameWithoutExtension(here) == "dotnet" ? typeof(SshWorkers).Assembly.Location : here;
        var launch = string.Join(' ', new[] { here, path }.Distinct().Select(Wording.ForShell));
        return $"test -e {Wording.ForShell(path)} && exec {launch} {arguments}; exec sweepcluster {arguments}";
    }

    private static async Task Watch(Task<bool>[] workers, Action onAllFailed)
    {
        if (await Task.WhenAll(workers) is [_, ..] failed && failed.All(each => each))
            onAllFailed();
    }

    /// <summary>Returns whether the worker failed.</summary>
    private async Task<bool> Start(string host, string command, JoinFile join)
    {
        var ssh = Ssh(
            "-T",
            "-o",
            "BatchMode=yes",
            "-o",
            "ConnectTimeout=20",
            "-o",
            "ServerAliveInterval=15",
            "--",
            host,
            command
        );
        _sessions.Add(ssh);
        var lastWords = "";
        ssh.ErrorDataReceived += (_, line) =>
            lastWords = string.IsNullOrWhiteSpace(line.Data) ? lastWords : line.Data.Trim();
        ssh.BeginErrorReadLine();
        ssh.BeginOutputReadLine();
        try
        {
            ssh.StandardInput.BaseStream.Write(System.Text.Encoding.UTF8.GetBytes(join.Text + "\n"));
        }
        catch (IOException)
        {
            // It has ended already, and its exit code tells why.
        }

        await ssh.WaitForExitAsync();
        if (ssh.ExitCode == 0 || _closing)
            return false;

        Terminal.Note($"the worker on {host} failed (exit code {ssh.ExitCode}): {Wording.Shorten(lastWords, 300)}");
        return true;
    }
}
