using System.CommandLine;

namespace SweepCluster.Cli.Commands;

/// <summary>A command of the program, with the examples that its help shows.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction((parsed, _) => Execute(parsed));
    }

    public static Option<bool> Verbose { get; } =
        new("--verbose") { Description = "Show stack traces and Akka's log", Recursive = true };

    public string[] Examples { get; }

    protected static Option<bool> AsJson { get; } = new("--json") { Description = "Print one JSON document" };

    protected abstract Task<int> Execute(ParseResult parsed);

    /// <summary>An option that takes one text.</summary>
    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    protected void AddAll(params Symbol[] symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Option option)
                Add(option);
            else
                Add((Argument)symbol);
        }
    }
}
