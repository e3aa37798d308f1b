using SweepCluster.Campaigns.Toml;
using SweepCluster.Equations;
using SweepCluster.Formulas;
using SweepCluster.OwnModels.Outputs;
using SweepCluster.Traces;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads [measures]: the formulas, and what is to be looked for in a program's output.</summary>
internal sealed class MeasureReader(
    Section root,
    ChosenModel chosen,
    RuleReader rules,
    TraceSpec[] traces,
    Problems problems
)
{
    private static readonly string[] Ways = ["formula", "after", "pattern", "key"];

    public static readonly string[] Keys = [.. Ways, "file", "optional"];

    private readonly List<(string Name, WrittenFormula Written, bool Optional)> _formulas = [];
    private readonly List<MeasureSearch> _searches = [];
    private readonly Dictionary<string, ValueKind> _kinds = new(rules.Kinds);

    /// <summary>Each in the order of the file.</summary>
    public (MeasureFormula[] Formulas, MeasureSearch[] Searches) Read()
    {
        foreach (
            var name in chosen
                .Model.Measures.Select(measure => measure.Name)
                .Concat(traces.SelectMany(trace => trace.Measures))
        )
            _kinds.TryAdd(name, ValueKind.Number);

        foreach (var (name, node) in root.Table("measures")?.Flattened((_, table) => !table.HasAny(Keys)) ?? [])
        {
            if (name.Length is 0 or > Limits.NameCharacters)
                problems.Add(node.Origin, $"a measure's name must have 1 to {Limits.NameCharacters} characters");
            else if (!_kinds.TryAdd(name, ValueKind.Number))
                problems.Add(
                    node.Origin,
                    $"there is a {(rules.Kinds.ContainsKey(name) ? "parameter" : "measure")} {Wording.Quote(name)} already: choose another name"
                );
            else
                ReadOne(name, node);
        }

        if (chosen.Source is EquationsSource(var system) && _formulas.Count == 0)
            return (EquationNames.DefaultMeasures(system), []);

        if (_formulas.Count + _searches.Count > Limits.Measures)
            root.Complain("measures", $"past the limit of {Wording.Count(Limits.Measures, "measure")}");
        else
            CheckFormulas();
        return (
            [.. _formulas.Select(each => new MeasureFormula(each.Name, each.Written.Formula, each.Optional))],
            [.. _searches]
        );
    }

    private void CheckFormulas()
    {
        foreach (var name in traces.SelectMany(trace => trace.Columns.Select(column => $"{trace.Name}.{column}")))
            _kinds.TryAdd(name, ValueKind.Number);

        var system = (chosen.Source as EquationsSource)?.System;
        foreach (var name in system?.Names ?? [])
            _kinds.TryAdd(name, ValueKind.Number);
        foreach (
            var (trace, column) in traces.SelectMany(trace =>
                system
                    ?.Variables.Select(variable => variable.Name)
                    .Append(EquationSystem.Time)
                    .Select(column => (trace, column))
                ?? []
            )
        )
            _kinds.TryAdd($"{trace.Name}.{column}", ValueKind.Number);

        var checker = new FormulaChecker(_kinds)
        {
            Functions =
                system is not null ? [.. OverTime.Functions, (EquationSystem.Lyapunov, 0)]
                : chosen.Source is ProgramSource || traces.Length > 0 ? OverTime.Functions
                : [],
            AllowsUnknown = name =>
                system is null
                && (TraceOf(name) is { } trace ? trace.Columns.Length == 0 : chosen.Model.Measures.Count == 0),
        };
        foreach (
            var (_, written, _) in Dependencies.InOrder(
                _formulas,
                each => each.Name,
                each => chosen.Source.MeasuresUsedBy(each.Written.Formula),
                (each, cycle) => problems.Add(each.Written.Origin, cycle)
            )
        )
        {
            var bare = OverTime
                .Split(written.Formula)
                .Outer.Parts()
                .OfType<Variable>()
                .FirstOrDefault(variable => IsColumn(variable.Name));
            if (written.Check(checker, problems) is null)
                continue;

            if (bare is not null)
                problems.Add(
                    written.OriginOf(bare),
                    $"{bare.Name} is a whole column: sum it up, as in mean({bare.Name})"
                );
            else if (system is not null)
                new EquationNames(system, rules, problems).CheckMeasure(written, traces, name =>
                    _formulas.Exists(each => each.Name == name)
                );
        }
    }

    private TraceSpec? TraceOf(string name) => Array.Find(traces, trace => trace.HasColumn(name));

    private bool IsColumn(string name) =>
        TraceOf(name) is { } trace
        && !trace.Measures.Contains(name)
        && (
            !_kinds.ContainsKey(name)
            || chosen.Source is EquationsSource
            || trace.Columns.Contains(name[(trace.Name.Length + 1)..])
        );

    private void ReadOne(string name, Node node)
    {
        var section = node is TableNode table ? new Section(table, problems, Keys) : null;
        if (
            section is not null
            && Ways.Count(section.Has) + (section.Has("formula") && section.Has("file") ? 1 : 0) > 1
        )
            problems.Add(
                node.Origin,
                $"{name} can have only one of {Wording.Either(Ways)}, and a formula needs no file"
            );
        else if (section is not null && !section.Has("formula") && (Ways.Any(section.Has) || section.Has("file")))
            ReadSearch(name, section);
        else if ((section?["formula"] ?? node) is not ScalarNode { Value.Text: not null } text)
            problems.Add(
                node.Origin,
                $"the measure {Wording.Quote(name)} must be a formula in quotes, or say where it is, as in {{ after = \"energy\" }}"
            );
        else if (WrittenFormula.Read(text, problems) is { } written)
            _formulas.Add((name, written, section?.Flag("optional") ?? false));
    }

    private void ReadSearch(string name, Section section)
    {
        var way = Ways.FirstOrDefault(section.Has);
        var kind = way is null ? SearchKind.Whole : Enum.Parse<SearchKind>(way, ignoreCase: true);
        var search = new MeasureSearch(
            name,
            kind,
            way is null ? "" : section.Text(way) ?? "?",
            TraceReader.ReadFile(section),
            section.Flag("optional") ?? false
        );
        try
        {
            if (chosen.Source is not ProgramSource)
                section.Complain(
                    way ?? "file",
                    $"{way ?? "file"} reads a program's output; this model's measures can only be formulas"
                );
            else if (way is not null && search.Text == "")
                section.Complain(way, $"{way} must say what to look for");
            else if (kind == SearchKind.Key || search.ToRegex() is not null)
                _searches.Add(search);
        }
        catch (ArgumentException error)
        {
            section.Complain("pattern", $"this is no regular expression: {Wording.Printable(error.Message)}");
        }
    }
}
