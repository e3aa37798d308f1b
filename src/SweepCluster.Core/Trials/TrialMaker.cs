namespace SweepCluster.Trials;

/// <summary>Turns a cell's values and a replicate number into the trial that the model sees.</summary>
internal sealed class TrialMaker
{
    private readonly IModel _model;
    private readonly TrialSpec _trialSpec;
    private readonly CellIdentity _identity;
    private readonly string[] _names;
    private readonly Value[] _template;
    private readonly Parameter?[] _drawn;
    private readonly RandomSource _scratch = new();

    public TrialMaker(IModel model, TrialSpec trialSpec)
    {
        (_model, _trialSpec, _identity) = (model, trialSpec, new CellIdentity(trialSpec));
        string[] named =
        [
            .. trialSpec.Columns.Select(column => column.Name),
            .. trialSpec.Draws.Select(draw => draw.Name),
        ];
        var defaults = model.Parameters.Where(p => p.Default is not null && !named.Contains(p.Name)).ToArray();
        var declared = model.Parameters.ToDictionary(parameter => parameter.Name);
        _names =
        [
            .. named.Select(name => declared.GetValueOrDefault(name)?.Name ?? name),
            .. defaults.Select(p => p.Name),
        ];
        _template = [.. named.Select(_ => Value.Missing), .. defaults.Select(parameter => parameter.Default!.Value)];
        _drawn = [.. trialSpec.Draws.Select(draw => declared.GetValueOrDefault(draw.Name))];
    }

    /// <summary>A trial with no campaign around it, for analyses and tests.</summary>
    public static Trial Single(IModel model, long replicate, params (string Name, Value Value)[] arguments)
    {
        Column[] columns = [.. arguments.Select(argument => new Column(argument.Name, null))];
        var trialSpec = new TrialSpec(new BuiltInSource(model.Name, model.Version), 0, false, false, columns, []);
        return new TrialMaker(model, trialSpec).Make([.. arguments.Select(argument => argument.Value)], replicate);
    }

    public Cell CellOf(Value[] values) => _identity.Of(values);

    /// <summary>What is known before anything is drawn.</summary>
    public Arguments ArgumentsOf(Value[] values) => new(_names, [.. values, .. _template.AsSpan(values.Length)]);

    public Trial Blank()
    {
        var trial = new Trial(_names);
        _template.CopyTo(trial.Values, 0);
        return trial;
    }

    public Trial Make(Value[] values, long replicate)
    {
        var trial = Blank();
        Prepare(trial, values, CellOf(values), replicate);
        return trial;
    }

    /// <summary>
    /// Readies a trial that may have been used before. It has failed already if its values cannot run.
    /// </summary>
    public void Prepare(Trial trial, Value[] values, Cell cell, long replicate)
    {
        if (trial.Cell != cell)
            values.CopyTo(trial.Values, 0);

        trial.Start(cell, replicate);
        for (var i = 0; i < _drawn.Length; i++)
        {
            var value = trial.Values[values.Length + i] = Value.Of(_trialSpec.Draws[i].For(cell, replicate, _scratch));
            if (_drawn[i] is { } parameter && !parameter.Allows(value))
                trial.Fail(parameter.Complaint(value));
        }

        if (trial.Failure is null && _model.Reject(trial) is { } reason)
            trial.Fail(reason);
    }
}
