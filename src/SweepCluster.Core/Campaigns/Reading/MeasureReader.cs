using SweepCluster.Campaigns.Toml;
using SweepCluster.Formulas;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads [measures].</summary>
internal sealed class MeasureReader(Section root, ChosenModel chosen, RuleReader rules, Problems problems)
{
    public static readonly string[] Keys = ["formula", "optional"];

    private readonly List<(string Name, WrittenFormula Written, bool Optional)> _formulas = [];

    /// <summary>In the order of the file.</summary>
    public MeasureFormula[] Read()
    {
        var kinds = new Dictionary<string, ValueKind>(rules.Kinds);
        foreach (var measure in chosen.Model.Measures)
            kinds.TryAdd(measure.Name, ValueKind.Number);

        foreach (var (name, node) in root.Table("measures")?.Flattened((_, table) => !table.HasAny(Keys)) ?? [])
        {
            if (name.Length is 0 or > Limits.NameCharacters)
                problems.Add(node.Origin, $"a measure's name must have 1 to {Limits.NameCharacters} characters");
            else if (!kinds.TryAdd(name, ValueKind.Number))
                problems.Add(
                    node.Origin,
                    $"there is a {(rules.Kinds.ContainsKey(name) ? "parameter" : "measure")} {Wording.Quote(name)} already: choose another name"
                );
            else
                ReadOne(name, node);
        }

        if (_formulas.Count > Limits.Measures)
            root.Complain("measures", $"past the limit of {Wording.Count(Limits.Measures, "measure")}");

        var checker = new FormulaChecker(kinds) { AllowsOtherNames = chosen.Model.Measures.Count == 0 };
        foreach (
            var formula in Dependencies.InOrder(
                _formulas,
                each => each.Name,
                each => each.Written.Formula.Names,
                (each, cycle) => problems.Add(each.Written.Origin, cycle)
            )
        )
            formula.Written.Check(checker, problems);
        return [.. _formulas.Select(each => new MeasureFormula(each.Name, each.Written.Formula, each.Optional))];
    }

    private void ReadOne(string name, Node node)
    {
        var section = node is TableNode table ? new Section(table, problems, Keys) : null;
        if ((section?["formula"] ?? node) is not ScalarNode { Value.Text: not null } text)
            problems.Add(
                node.Origin,
                $"the measure {Wording.Quote(name)} must be a formula in quotes, such as \"2 * y\""
            );
        else if (WrittenFormula.Read(text, problems) is { } written)
            _formulas.Add((name, written, section?.Flag("optional") ?? false));
    }
}
