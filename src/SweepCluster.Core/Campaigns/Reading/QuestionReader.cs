using SweepCluster.Campaigns.Toml;
using SweepCluster.Formulas;
using SweepCluster.Questions;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads [sensitivity] and [search], which choose values for the ranges as a design does.</summary>
internal sealed class QuestionReader(Section root, Problems problems)
{
    public static readonly string[] Tables = ["sensitivity", "search"];
    public static readonly string[] SensitivityKeys = ["method", "points"];
    public static readonly string[] SearchKeys = ["minimize", "maximize", "points"];

    private const int MaxRanges = SobolSequence.Dimensions / 2;

    private (Section Section, ParameterRange[] Ranges, int Budget)? _search;

    public bool IsAsked => Tables.Any(root.Has);

    public SensitivityDesign? Sensitivity { get; private set; }

    public Design? ReadDesign(List<ParameterForm> forms, long seed)
    {
        var table = Tables.First(root.Has);
        foreach (
            var other in Tables.Append("design").Append("refine").Where(other => other != table && root.Has(other))
        )
            root.Complain(other, $"[{other}] and [{table}] both choose points: keep one of them in a campaign");
        if (root.Inner(table, table == "search" ? SearchKeys : SensitivityKeys) is not { } section)
            return null;

        section.Require($"[{table}]", "points");
        var open = forms.OfType<RangeForm>().ToArray();
        var (ranges, parameters) = (
            Array.ConvertAll(open, form => form.Range),
            Array.ConvertAll(open, form => form.Parameter)
        );
        if (ranges.Length > MaxRanges)
            root.Complain(table, $"past the limit of {Wording.Count(MaxRanges, "range")}");
        else if (ranges.Length == 0 && problems.Count == 0)
            root.Complain(table, $"[{table}] has nothing to vary: write a parameter as {{ from = 0, to = 1 }}");

        var points = (int)(
            section.Whole(
                "points",
                table == "search" ? 1 : 2,
                Limits.Points / (table == "search" ? 1 : ranges.Length + 2)
            ) ?? 2
        );
        if (ranges.Length is 0 or > MaxRanges)
            return null;

        if (table == "search")
        {
            _search = (section, ranges, points);
            return new Design(parameters, points, () => [.. ranges.Select(range => range.At(0.5))]);
        }

        var method =
            section.Choice("method", "sobol", "morris") == "morris"
                ? SensitivityMethod.Morris
                : SensitivityMethod.Sobol;
        var design = Sensitivity = new SensitivityDesign(method, ranges, points, seed);
        return new Design(parameters, points * design.BlockSize, () => [.. design.Rows.SelectMany(row => row)]);
    }

    /// <param name="measures">None if the model may report any.</param>
    public Search? ReadSearch(RuleReader rules, NameLookup lookup, string[] measures)
    {
        if (_search is not var (section, ranges, budget))
            return null;

        if (section.Has("minimize") == section.Has("maximize"))
            root.Complain("search", "[search] needs exactly one of minimize and maximize");
        if (
            WrittenFormula.Read(section, section.Has("maximize") ? "maximize" : "minimize", problems) is not { } written
            || !rules.AreNamesComplete
        )
            return null;

        var kinds = new Dictionary<string, ValueKind>(rules.Kinds);
        Array.ForEach(measures, measure => kinds.TryAdd(measure, ValueKind.Number));
        written.Check(new FormulaChecker(kinds) { AllowsUnknown = _ => measures.Length == 0 }, problems);
        if (
            written.Formula.Names.FirstOrDefault(name =>
                rules.PerTrial.Contains(name) || lookup.Averaged.Contains(name)
            ) is
            { } varying
        )
            problems.Add(
                written.Origin,
                $"{varying} differs between a point's trials: use it in [measures], and that measure here"
            );
        return new Search(ranges, rules.WithDefaults(written.Formula), section.Has("maximize"), budget);
    }
}
