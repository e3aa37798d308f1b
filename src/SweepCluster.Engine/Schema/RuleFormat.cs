using SweepCluster.Formulas;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Schema;

/// <summary>Rules and formulas, to and from their schema. A formula travels as text.</summary>
internal static class RuleFormat
{
    public static RuleData ToData(this Rule rule) =>
        new()
        {
            Name = rule.Name,
            Formula = rule.Formula.ToData(),
            When = rule.When.ToData(),
            Rounds = rule.Rounds,
            Kind = (int)rule.Kind,
        };

    public static Rule ToRule(this RuleData data) =>
        new(data.Name, data.Formula.ToFormula(), data.When.ToFormula(), data.Rounds, (ValueKind)data.Kind);

    public static string ToData(this Formula? formula) => formula?.ToString() ?? "";

    public static Formula? ToFormula(this string text)
    {
        try
        {
            return text == "" ? null : FormulaParser.ParsePrinted(text);
        }
        catch (FormulaException error)
        {
            throw new InvalidDataException($"a formula is wrong: {error.Message}", error);
        }
    }
}
