using System.CommandLine;
using SweepCluster.Cli.Commands;
using SweepCluster.Engine;
using SweepCluster.Engine.Actors;
using SweepCluster.Engine.Clustering;
using SweepCluster.Engine.Messages;
using SweepCluster.Engine.Storage;
using SweepCluster.Models;
using SweepCluster.Models.Vectors;

namespace SweepCluster.Cli.Running;

/// <summary>Where and how trials run: the options that `run` and `paper` share, read and checked.</summary>
internal sealed class RunOptions
{
    public static readonly Option<int?> ThreadsOption = new("--threads")
    {
        HelpName = "N",
        Description = "Threads that run trials here [default: one for each core]",
    };
    public static readonly Option<string?> StoreOption = Subcommand.Text(
        "--store",
        "URL",
        "postgresql://user@host:port/database [default: DIR/campaign.db]"
    );
    public static readonly Option<string?> BindOption = Subcommand.Text(
        "--bind",
        "ADDRESS",
        "Where to bind, if that is not the address of --listen"
    );
    public static readonly Option<string?> HoconOption = Subcommand.Text(
        "--hocon",
        "FILE",
        "Override the Akka settings"
    );

    private static readonly Option<string?> ListenOption = Subcommand.Text(
        "--listen",
        "HOST:PORT",
        "Accept workers, and write DIR/join.toml for them"
    );
    private static readonly Option<string?> SshOption = Subcommand.Text(
        "--ssh",
        "HOSTS",
        "Start a worker on each host of a comma-separated list or an @file"
    );
    private static readonly Option<string?> SshProgramOption = Subcommand.Text(
        "--ssh-program",
        "PATH",
        "Where sweepcluster is on those hosts [default: as here, or on their PATH]"
    );
    private static readonly Option<bool> StandbyOption = new("--standby")
    {
        Description = "Wait, and take over if the active coordinator is lost",
    };
    private static readonly Option<string?> JoinOption = Subcommand.Text(
        "--join",
        "FILE",
        "With --standby: the active coordinator's join.toml"
    );
    private static readonly Option<string?> DashboardOption = Subcommand.Text(
        "--dashboard",
        "[HOST:]PORT",
        "Serve a live page, on loopback unless a host is given; the value may be left out"
    );
    private static readonly Option<bool> RetryOption = new("--retry-failed")
    {
        Description = "Run failed trials again",
    };

    private readonly Lazy<EngineSettings> _engineSettings;

    public RunOptions(ParseResult parsed)
    {
        Threads = ReadThreads(parsed, least: 0);
        Store = parsed.GetValue(StoreOption) is { } url ? new PostgresUrl(url) : null;
        Listen = ReadEndpoint(parsed, ListenOption);
        Bind = parsed.GetValue(BindOption);
        SshHosts = parsed.GetValue(SshOption) is { } hosts ? SshWorkers.ReadHosts(hosts) : [];
        SshProgram = parsed.GetValue(SshProgramOption);
        StandbyFor = parsed.GetValue(JoinOption);
        Dashboard = parsed.GetValue(DashboardOption) is { } page
            ? Endpoint.Parse(page.Contains(':') ? page : $"127.0.0.1:{page}")
                ?? throw new InputException($"--dashboard needs PORT or HOST:PORT, not {Wording.Quote(page)}")
            : null;
        RetryFailed = parsed.GetValue(RetryOption);
        _engineSettings = new(() => ReadEngineSettings(parsed));
        if (parsed.GetValue(HoconOption) is not null)
            _ = EngineSettings;

        if (parsed.GetValue(StandbyOption) != StandbyFor is not null)
            throw new InputException(
                "--standby and --join FILE go together; to lend cores, use: sweepcluster worker --join FILE"
            );
        if (StandbyFor is not null && Store is null)
            throw new InputException("--standby needs a --store in PostgreSQL, which both coordinators can reach");
        if (Threads == 0 && !Listens)
            throw new InputException("with --threads 0 nothing would run the trials: add --listen or --ssh");
        if (Bind is not null && Listen is null)
            throw new InputException("--bind goes with --listen, the address that workers use");
    }

    public static Option[] All { get; } =
    [
        ThreadsOption,
        StoreOption,
        ListenOption,
        BindOption,
        SshOption,
        SshProgramOption,
        StandbyOption,
        JoinOption,
        DashboardOption,
        RetryOption,
        HoconOption,
    ];

    public int Threads { get; }
    public PostgresUrl? Store { get; }
    public Endpoint? Listen { get; }
    public string? Bind { get; }
    public string[] SshHosts { get; }
    public string? SshProgram { get; }

    /// <summary>The path of the active coordinator's join file, if this one is a standby.</summary>
    public string? StandbyFor { get; }

    public Endpoint? Dashboard { get; }
    public bool RetryFailed { get; }
    public EngineSettings EngineSettings => _engineSettings.Value;
    public bool Listens => Listen is not null || SshHosts.Length > 0 || StandbyFor is not null;

    /// <summary>
    /// Gives a bare --dashboard port 0, so that the parser does not take the next word for its value.
    /// </summary>
    public static string[] WithDashboardPort(string[] words) =>
        [
            .. words.Select(
                (word, i) =>
                    word == DashboardOption.Name
                    && (
                        words.ElementAtOrDefault(i + 1) is not { } next
                        || next.StartsWith('-')
                        || next.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                    )
                        ? word + "=0"
                        : word
            ),
        ];

    public static WorkerSetup WorkerWith(int threads, EngineSettings engineSettings) =>
        new(new Machine(Environment.MachineName, threads, VectorWidths.Best), BuiltInModels.All, engineSettings);

    public static EngineSettings ReadEngineSettings(ParseResult parsed) =>
        EngineSettings.Read(parsed.GetValue(HoconOption), parsed.GetValue(Subcommand.Verbose));

    public static int ReadThreads(ParseResult parsed, int least) =>
        (parsed.GetValue(ThreadsOption) ?? Environment.ProcessorCount) is var threads
        && threads >= least
        && threads <= Machine.MaxThreads
            ? threads
            : throw new InputException($"--threads must be from {least} to {Machine.MaxThreads}");

    public static Endpoint? ReadEndpoint(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is { } text
            ? Endpoint.Parse(text)
                ?? throw new InputException(
                    $"{option.Name} needs HOST:PORT, as in lab1:7400, not {Wording.Quote(text)}"
                )
            : null;
}
