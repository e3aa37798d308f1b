using System.ComponentModel;
using System.Diagnostics;
using SweepCluster.Engine.Clustering;

namespace SweepCluster.Running;

/// <summary>
/// Workers started through the user's own ssh. The key goes to each on its standard input, which then stays open: a
/// worker ends when that closes, so none outlives this process however it ends.
/// </summary>
internal sealed class SshWorkers : IAsyncDisposable
{
    private readonly List<Process> _sessions = [];
    private readonly Task _ended;
    private readonly Action<string> _notice;
    private volatile bool _closing;

    public SshWorkers(RunOptions options, JoinFile join, Action onAllFailed)
    {
        _notice = options.Notice;
        var command = RemoteCommand(options.Sweep.SshProgram, options.Sweep.Tool);
        _ended = Watch([.. options.Sweep.SshHosts.Select(host => Start(host, command, join))], onAllFailed);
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
    private static string RemoteCommand(string? program, string[] tool)
    {
        const string arguments = "worker --join - --tethered";
        if (program is not null)
            return $"exec {Wording.ForShell(program)} {arguments}";

        var asHere =
            tool.Length == 0
                ? ""
                : $"test -e {Wording.ForShell(tool[^1])} && exec {Wording.ForShell(tool)} {arguments}; ";
        return $"{asHere}exec sweepcluster {arguments}";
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

        _notice($"the worker on {host} failed (exit code {ssh.ExitCode}): {Wording.Shorten(lastWords, 300)}");
        return true;
    }
}
