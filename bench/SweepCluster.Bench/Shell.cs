using System.Diagnostics;
using System.Reflection;

namespace SweepCluster.Bench;

/// <summary>How a command went, from its start to its exit.</summary>
/// <param name="Megabytes">The peak resident memory of its largest process.</param>
internal sealed record Timing(double Seconds, double Megabytes, string Output, string Errors);

/// <summary>A scratch folder in which commands are timed. They find the built programs on their path.</summary>
internal sealed class Shell : IDisposable
{
    public static string Root { get; } =
        typeof(Shell)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(a => a.Key == "RepositoryRoot")
            .Value!;

    public Shell()
    {
        foreach (var folder in (string[])["campaigns", "bench"])
            Directory.CreateSymbolicLink(Path.Combine(Folder, folder), Path.Combine(Root, folder));
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("sweep-bench-").FullName;

    public async Task<Timing> Time(string command)
    {
        var memory = Path.Combine(Folder, Path.GetRandomFileName());
        var start = new ProcessStartInfo("/usr/bin/time", ["-f", "%M", "-o", memory, "bash", "-ec", command])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{Path.Combine(Root, "artifacts", "bench")}:{start.Environment["PATH"]}";

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? new Timing(clock.Elapsed.TotalSeconds, double.Parse(File.ReadAllText(memory)) / 1024, said[0], said[1])
            : throw new InvalidOperationException($"{command}\nfailed:\n{said[1]}");
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
