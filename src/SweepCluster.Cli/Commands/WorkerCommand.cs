using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using SweepCluster.Engine.Actors;
using SweepCluster.Engine.Clustering;
using SweepCluster.Models;
using SweepCluster.Running;

namespace SweepCluster.Cli.Commands;

internal sealed class WorkerCommand : Subcommand
{
    /// <summary>How long a campaign that was complete before this worker began may still be started again.</summary>
    private static readonly TimeSpan SecondChance = TimeSpan.FromSeconds(20);

    private readonly Option<string> _join = new("--join")
    {
        HelpName = "FILE",
        Required = true,
        Description = "The coordinator's join.toml, or - for standard input",
    };
    private readonly Option<string?> _idle = Text(
        "--idle-timeout",
        "TIME",
        "Leave after this long without work [default: wait for ever]"
    );
    private readonly Option<string?> _limit = Text(
        "--time-limit",
        "TIME",
        "Hand back what is unfinished, and leave, after this long"
    );
    private readonly Option<string?> _listen = Text(
        "--listen",
        "HOST:PORT",
        "The address that the others use for this worker [default: a free port]"
    );
    private readonly Option<bool> _tethered = new("--tethered")
    {
        Description = "With --join -: leave when standard input closes",
        Hidden = true,
    };

    public WorkerCommand()
        : base(
            "worker",
            "Lend this machine's cores to a running campaign.",
            "worker --join results/cost/join.toml",
            "worker --join - --threads 8 --time-limit 2h < join.toml"
        ) =>
        AddAll(
            _join,
            RunFlags.ThreadsOption,
            _idle,
            _limit,
            _listen,
            RunFlags.BindOption,
            RunFlags.HoconOption,
            _tethered,
            AsJson
        );

    protected override async Task<int> Execute(ParseResult parsed)
    {
        var (path, limit, idle) = (parsed.GetRequiredValue(_join), ReadTime(parsed, _limit), ReadTime(parsed, _idle));
        var setup = WorkerSetup.Here(
            RunFlags.ReadThreads(parsed, least: 1),
            BuiltInModels.All,
            RunFlags.ReadEngineSettings(parsed)
        );
        var (joinFile, isComplete) = path == "-" ? FromInput(parsed.GetValue(_tethered)) : FromFile(path);
        var worker = new RemoteWorker(setup, joinFile, isComplete, Terminal.Note)
        {
            Listen = RunOptions.ReadEndpoint(_listen.Name, parsed.GetValue(_listen)),
            Bind = parsed.GetValue(RunFlags.BindOption),
            IdleTimeout = idle,
        };

        using var signals = new StopSignals("Stopped. Unfinished trials were handed back.");
        var stop = CancellationTokenSource.CreateLinkedTokenSource(signals.Token);
        if (limit?.TotalMilliseconds < int.MaxValue)
            stop.CancelAfter(limit.Value);
        if (parsed.GetValue(_tethered))
            _ = Task.Run(() => Console.In.ReadToEnd()).ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);

        var complete = await worker.Run(stop.Token);
        var reason =
            complete ? "the campaign is complete"
            : stop.IsCancellationRequested ? "its time is up"
            : "there was no work";
        if (parsed.GetValue(AsJson))
            Terminal.Print(
                new JsonObject { ["state"] = complete ? "complete" : "interrupted", ["trials_run"] = worker.Trials }
            );
        else if (signals.Code is null)
            Terminal.Print($"The worker leaves after {Wording.Count(worker.Trials, "trial")}: {reason}.");

        return signals.Code is null ? ExitCode.Done : signals.Finish();
    }

    private static (Func<JoinFile?>, Func<bool>) FromInput(bool tethered)
    {
        // With --tethered the input stays open, so an empty line ends the file.
        var text = new System.Text.StringBuilder();
        while (text.Length < Limits.MiB && Console.In.ReadLine() is { } line && !(tethered && line.Length == 0))
            text.AppendLine(line);

        var join = JoinFile.Parse(text.ToString(), "standard input");
        return (() => join, () => false);
    }

    private static (Func<JoinFile?>, Func<bool>) FromFile(string path)
    {
        // The folder that holds it is as good a name for it as its own.
        string Place() => Directory.Exists(path) ? Path.Combine(path, JoinFile.FileName) : path;
        string? Mark() => Files.TryRead(JoinFile.CompletionMark(Place()));
        var (markAtStart, clock) = (Mark(), Stopwatch.StartNew());
        JoinFile? latest = null;
        JoinFile? Read() =>
            latest = File.Exists(Place()) && new FileInfo(Place()).Length > 0 ? JoinFile.Read(Place()) : latest;
        return (Read, () => Mark() is { } mark && (mark != markAtStart || clock.Elapsed > SecondChance));
    }

    private static TimeSpan? ReadTime(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is { } text
            ? Durations.Parse(text)
                ?? throw new InputException($"{option.Name} must be {Durations.Examples}, not {Wording.Quote(text)}")
            : null;
}
