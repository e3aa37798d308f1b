using SweepCluster.Campaigns.Toml;
using SweepCluster.OwnModels;
using SweepCluster.Traces;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads [[trace]].</summary>
internal sealed class TraceReader(Section root, ChosenModel chosen, string folder, Problems problems)
{
    private static readonly string[] ForPrograms = ["file", "columns", "header", "optional"];

    public static readonly string[] Keys = ["name", .. ForPrograms, "at", "between", "every", "observed", "encoding"];

    private const int MaxRows = 1_000_000;

    public TraceSpec[] Read()
    {
        var found = new OrderedDictionary<string, TraceSpec>(StringComparer.OrdinalIgnoreCase);
        foreach (var section in root.Inners("trace", Keys))
        {
            section.Require("a [[trace]]", "name");
            if (section.Text("name") is not { } name)
                continue;
            if (!Names.SuitsAFile(name))
                section.Complain(
                    "name",
                    $"the name {Wording.Quote(name)} must suit a file: no slashes, up to 100 letters"
                );
            if (!found.TryAdd(name, Read(section, name)))
                section.Complain("name", $"another trace is named {Wording.Quote(name)}: give each its own name");
        }

        return [.. found.Values];
    }

    /// <summary>A file of the trial's folder, which a measure or a trace is read from.</summary>
    public static string? ReadFile(Section section) =>
        section.Text("file") is { } written
            ? section.Attempt("file", () => ModelFiles.Inside(written, "the trial's"))
            : null;

    private TraceSpec Read(Section section, string name)
    {
        var isProgram = chosen.Source is ProgramSource;
        if (!isProgram && chosen.Model is not ITraceable)
            section.Complain(
                "name",
                "this model has no trace; programs, functions, equations and the built-in models do"
            );
        foreach (var key in (isProgram ? ["every"] : ForPrograms).Where(section.Has))
            section.Complain(
                key,
                isProgram
                    ? "every goes with a built-in model or equations; for a program's trace, use at"
                    : $"{key} goes with a program; this model has a trace of its own"
            );
        if (section.Has("between") && !section.Has("at") && !section.Has("observed"))
            section.Complain("between", "between says how to find the values for at, so it needs at");
        if (section.Text("header") is { } header && string.IsNullOrWhiteSpace(header))
            section.Complain("header", "header must be the first word of the table's header");

        return new TraceSpec(name)
        {
            File = ReadFile(section),
            Header = (section["header"] as ScalarNode)?.Value.Text?.TrimStart('#', ' ').Trim(),
            Columns = section.Texts("columns") ?? [],
            At = section["at"] is { } at ? ReadPlaces(at) : [],
            Holds = section.Choice("between", "linear", "hold") == "hold",
            Every = section.Whole("every", 1) ?? 1,
            Optional = section.Flag("optional") ?? false,
            Observed = section.Text("observed") is { } file
                ? TableFile.Read(section, "observed", Path.Combine(folder, file), problems, (path, text) =>
                    ObservedTable.Read(name, path, text, Spell, problems)
                )
                : null,
        };
    }

    /// <summary>An observed column as the trace spells it, where that is known before a trial has run.</summary>
    private string Spell(string column) =>
        chosen.Source switch
        {
            EquationsSource(var system) => Names.Find(column, system.Names) ?? column,
            BuiltInSource => column.ToLowerInvariant(),
            _ => column,
        };

    private double[] ReadPlaces(Node node)
    {
        var form = new FormReader(Parameter.Number("at"), node, problems).Read();
        if (form is ValuesForm { When: null, Count: <= MaxRows } axis)
            return [.. Enumerable.Range(0, axis.Count).Select(i => axis.At(i).Number).Distinct().Order()];
        if (form is not null)
            problems.Add(
                node.Origin,
                $"at must be a list, or a range with a step or a count, of up to {Wording.Thousands(MaxRows)} values"
            );
        return [];
    }
}
