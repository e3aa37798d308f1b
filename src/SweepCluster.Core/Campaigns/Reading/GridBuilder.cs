using System.Collections;
using SweepCluster.Campaigns.Toml;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Crosses the design with the axes, once it is clear that the product is within the limits.</summary>
internal sealed class GridBuilder
{
    private readonly List<ParameterForm> _forms;
    private readonly Design? _design;
    private readonly Problems _problems;

    public GridBuilder(List<ParameterForm> forms, Design? design, Problems problems)
    {
        (_forms, _design, _problems) = (forms, design, problems);
        var written = forms.Where(form => form is not DrawnForm).Select(form => form.Parameter).ToArray();
        Columns = [.. (design?.Parameters ?? []).Except(written), .. written];
    }

    /// <summary>The columns of a design table, and then the parameters in the order of the file.</summary>
    public Parameter[] Columns { get; }

    public IEnumerable<ValuesForm> Axes => _forms.OfType<ValuesForm>().Where(form => form.Swept);

    public int ColumnOf(string name) => Array.FindIndex(Columns, column => column.Name == name);

    public ParameterForm? FormOf(int column) => _forms.Find(form => form.Parameter == Columns[column]);

    public bool IsDrawn(string name) => _forms.Exists(form => form is DrawnForm && form.Parameter.Name == name);

    /// <summary>Enough of a column's values to tell their kind and their sign.</summary>
    public IEnumerable<Value> Extremes(int column) =>
        FormOf(column) switch
        {
            ValuesForm { Count: > 100_000 } axis => [axis.At(0), axis.At(axis.Count - 1)],
            ValuesForm axis => Enumerable.Range(0, axis.Count).Select(axis.At),
            RangeForm range => [Value.Of(range.Interval.From)],
            _ => _design!.Values().Where((_, i) => i % _design.Parameters.Length == column),
        };

    public Grid? Build(IReadOnlyCollection<string> averaged, long replicates, Origin ensemble)
    {
        var (points, combinations) = ((double)(_design?.Rows ?? 1), (double)(_design?.Rows ?? 1));
        foreach (var axis in Axes)
        {
            combinations *= axis.Count;
            points *= averaged.Contains(axis.Parameter.Name) ? 1 : axis.Count;
            if (points > Limits.Points)
                return PastLimit(axis.Origin, points, Limits.Points, "point");
            if (combinations > Limits.Combinations)
                return PastLimit(axis.Origin, combinations, Limits.Combinations, "combination");
        }

        if (combinations * replicates > Limits.Trials)
            return PastLimit(ensemble, combinations * replicates, Limits.Trials, "trial");

        var dimensions = _forms
            .OfType<ValuesForm>()
            .Select(form => new Dimension(
                [ColumnOf(form.Parameter.Name)],
                ValuesOf(form),
                form.Swept,
                averaged.Contains(form.Parameter.Name)
            ));
        if (_design is { } design)
            dimensions = dimensions.Prepend(
                new([.. design.Parameters.Select(p => ColumnOf(p.Name))], design.Values(), true)
            );

        return new Grid([.. dimensions]);
    }

    /// <summary>Asks the model about each combination, and marks those it rejects or complains of the first.</summary>
    public Grid Screen(Plan plan, IModel model, bool skipInvalid, Origin origin)
    {
        var (grid, maker) = (plan.Grid, new TrialMaker(model, plan.TrialSpec));
        var skipped = new BitArray(grid.Size * grid.Folds);
        var arguments = maker.ArgumentsOf(grid.ValuesAt(0, 0));
        string? first = null;
        for (var cell = 0; cell < skipped.Length && (skipInvalid || first is null); cell++)
        {
            var values = grid.ValuesAt(cell / grid.Folds, cell % grid.Folds);
            values.CopyTo(arguments.Values, 0);
            if (model.Reject(arguments) is not { } reason)
                continue;

            skipped[cell] = true;
            first ??=
                values.Length == 0
                    ? reason
                    : $"{reason} (at {plan.Describe(values, Enumerable.Range(0, values.Length))})";
            origin = _forms.Find(form => reason.StartsWith(form.Parameter.Name, StringComparison.Ordinal))?.Origin
                ?? origin;
        }

        if (first is not null && !skipInvalid)
            _problems.Add(
                origin,
                first + (skipped.Length > 1 ? "; skip_invalid = true in [ensemble] leaves such out" : "")
            );
        else if (skipped.HasAllSet())
            _problems.Add(origin, $"the model rejects every combination: {first}");

        return first is null ? grid : new Grid(grid.Dimensions, skipped);
    }

    private Value[] ValuesOf(ValuesForm form)
    {
        var values = new Value[form.Count];
        var seen = new HashSet<Value>(form.Count);
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i] = form.At(i);
            if (form.Parameter.Allows(value) && seen.Add(value))
                continue;

            var repeated =
                $"{form.Parameter.Name} has the value {value.ToToml()} twice: use replicates to repeat a point";
            _problems.Add(form.Origin, form.Parameter.Allows(value) ? repeated : form.Parameter.Complaint(value));
            break;
        }

        return values;
    }

    private Grid? PastLimit(Origin origin, double count, long limit, string noun)
    {
        var many = count < long.MaxValue ? Wording.Count((long)count, noun) : $"{Numbers.Brief(count)} {noun}s";
        _problems.Add(origin, $"this makes {many}, past the limit of {Wording.Count(limit, noun)}");
        return null;
    }
}
