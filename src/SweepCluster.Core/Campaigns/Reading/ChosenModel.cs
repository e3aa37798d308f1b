using SweepCluster.Campaigns.Toml;
using SweepCluster.Equations;
using SweepCluster.OwnModels;
using SweepCluster.OwnModels.Inputs;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>A name that is to be filled in.</summary>
/// <param name="User">What has it, such as "the command".</param>
internal sealed record UsedName(string Name, Origin Origin, string User, string Advice = "");

/// <summary>The model that a campaign names, with what can be checked only against the parameters.</summary>
internal sealed record ChosenModel(ModelSource Source, IModel Model, Origin Origin)
{
    public IReadOnlyList<UsedName> Placeholders { get; init; } = [];

    public IReadOnlyList<WrittenFormula> Conditions { get; init; } = [];

    public IReadOnlyList<(Equation Line, WrittenFormula Written)> Equations { get; init; } = [];

    /// <summary>
    /// The names that the model uses without declaring them; null if it accepts only those that it declares.
    /// </summary>
    public IEnumerable<string>? Undeclared =>
        Source switch
        {
            ProgramSource => Placeholders.Select(used => used.Name).Except(Placeholder.Provided),
            EquationsSource(var system) => system.Lines.SelectMany(line => line.Formula.Names).Except(system.Names),
            _ => null,
        };

    public void Check(IReadOnlyCollection<string> parameters, RuleReader rules, Problems problems)
    {
        foreach (
            var (name, origin, user, advice) in Placeholders.Where(used =>
                !parameters.Contains(used.Name) && !Placeholder.Provided.Contains(used.Name)
            )
        )
            problems.Add(
                origin,
                $"{user} has an {Wording.Unknown("parameter", name, [.. parameters, .. Placeholder.Provided])}{advice}"
            );
        foreach (var condition in Conditions)
            rules.Condition(condition);
        if (Source is EquationsSource(var system) && rules.AreNamesComplete)
            new EquationNames(system, rules, problems).CheckEquations(Equations);
    }

    /// <summary>A fault of the campaign that shows only at some points, and that skip_invalid must not hide.</summary>
    public (Origin Origin, string Message)? Misuse(Arguments arguments) =>
        (Model as ProgramModel)?.Inputs.Misuse(arguments) is { } misuse ? (Origin, misuse) : null;
}
