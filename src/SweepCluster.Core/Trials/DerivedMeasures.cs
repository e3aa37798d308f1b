using SweepCluster.Campaigns.Toml;
using SweepCluster.Formulas;

namespace SweepCluster.Trials;

/// <param name="Optional">Whether it is missing, and no failure, if the trial lacks something that it names.</param>
internal sealed record MeasureFormula(string Name, Formula Formula, bool Optional)
{
    public override string ToString() => $"{Name}={Formula}{(Optional ? "?" : "")}";
}

/// <summary>Adds the formulas of [measures] to what a trial has reported. Each thread needs its own.</summary>
internal sealed class DerivedMeasures
{
    private readonly MeasureFormula[] _measures;
    private readonly (MeasureFormula Measure, string[] Names, Evaluator Evaluator, Value[] Row)[] _steps;
    private readonly HashSet<string> _declared;

    public DerivedMeasures(MeasureFormula[] measures, IModel model)
    {
        (_measures, _declared) = (measures, [.. model.Measures.Select(measure => measure.Name)]);
        _steps =
        [
            .. from measure in Dependencies.InOrder(
                measures,
                each => each.Name,
                each => each.Formula.Names,
                (_, _) => { }
            )
            let names = measure.Formula.Names.ToArray()
            select (measure, names, new Evaluator(measure.Formula, names), new Value[names.Length]),
        ];
    }

    public void AddTo(Trial trial)
    {
        foreach (var (measure, names, evaluator, row) in _steps)
        {
            for (var i = 0; i < names.Length && trial.Failure is null; i++)
            {
                var value = Find(trial, names[i]);
                if (value is null && !measure.Optional)
                    trial.Fail(
                        $"the formula of {measure.Name} has an {Wording.Unknown("name", names[i], KnownTo(trial))}"
                    );
                row[i] = value ?? Value.Missing;
            }

            if (trial.Failure is not null)
                return;
            trial.Report(measure.Name, evaluator.Of(row).Number);
        }
    }

    private IEnumerable<string> KnownTo(Trial trial) =>
        trial.Reports.Select(report => report.Name).Union(trial.Names).Union(_measures.Select(measure => measure.Name));

    private Value? Find(Trial trial, string name)
    {
        if (Array.IndexOf(trial.Names, name) is >= 0 and var index)
            return trial.Values[index];
        for (var i = trial.Reports.Count - 1; i >= 0; i--)
        {
            if (trial.Reports[i] is var report && report.Name == name)
                return double.IsFinite(report.Value) ? Value.Of(report.Value) : Value.Missing;
        }

        return _declared.Contains(name) ? Value.Missing
            : Operations.Constants.TryGetValue(name, out var constant) ? constant
            : null;
    }
}
