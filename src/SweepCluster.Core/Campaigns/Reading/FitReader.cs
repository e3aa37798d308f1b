using SweepCluster.Campaigns.Toml;
using SweepCluster.Formulas;
using SweepCluster.Statistics;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads one [[fit]].</summary>
internal sealed class FitReader(NameLookup lookup, Problems problems)
{
    public static readonly string[] Keys = ["name", "law", "start", "weighted", "x", "y", "x_min", "x_max"];

    private static readonly string[] Named = ["power", "linear"];

    public FitSpec? Read(Section section)
    {
        section.Require("a [[fit]]", "x", "y", "law");
        var (name, text) = (section.Text("name"), section.Text("law") ?? "linear");
        var law = Names.Find(text, Named) is { } known ? Enum.Parse<Law>(known, ignoreCase: true) : Law.Formula;
        var (min, max) = (
            section.Number("x_min") ?? double.NegativeInfinity,
            section.Number("x_max") ?? double.PositiveInfinity
        );
        if (min > max)
            section.Complain("x_min", "x_min is above x_max, so there is nothing to fit");
        if (law != Law.Formula && section.Has("start"))
            section.Complain("start", "start goes with a law that is a formula");

        var (formula, start) = law == Law.Formula ? ReadFormula(section) : (null, []);
        var weighted = section.Flag("weighted") ?? false;
        return (lookup.Column(section, "x", numeric: true), lookup.Measure(section, "y")) is ({ } x, { } y)
            ? new FitSpec(name ?? y, law, x, y, min, max)
            {
                Formula = formula,
                Start = start,
                Weighted = weighted,
            }
            : null;
    }

    private (Formula?, (string, double)[]) ReadFormula(Section section)
    {
        if (!section.Has("start"))
        {
            section.Complain(
                "law",
                $"law must be \"power\" or \"linear\", or a formula of x with start = {{ a = 1 }} beside it, not {section["law"]}"
            );
            return (null, []);
        }

        var (written, start) = (WrittenFormula.Read(section, "law", problems), new List<(string Name, double Value)>());
        foreach (var (name, node) in section.Table("start")?.Entries ?? [])
        {
            start.Add((name, (node as ScalarNode)?.Number ?? double.NaN));
            if (name == "x" || !double.IsFinite(start[^1].Value))
                problems.Add(
                    node.Origin,
                    name == "x"
                        ? "x is what the law is a function of, so it needs no start"
                        : $"the start of {Wording.Quote(name)} must be a number, not {node}"
                );
            else if (written?.Formula.Names.Contains(name) is false)
                problems.Add(node.Origin, $"the law does not use {Wording.Quote(name)}");
        }

        if (section["start"] is TableNode { Entries.Count: 0 })
            section.Complain("start", "start must name at least one coefficient, as in { a = 1 }");
        written?.Check(
            new FormulaChecker(
                start.Select(each => each.Name).Union(["x"]).ToDictionary(name => name, _ => ValueKind.Number)
            ),
            problems
        );
        return (written?.Formula, [.. start]);
    }
}
