using SweepCluster.Formulas;
using SweepCluster.OwnModels;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Schema;

/// <summary>Values and trial specifications, to and from their schema.</summary>
internal static class TrialSpecFormat
{
    public static ValuesData ToData(this IEnumerable<Value> values)
    {
        var data = new ValuesData();
        foreach (var value in values)
        {
            if (value.IsFlag)
                data.FlagsAt.Add(data.Numbers.Count);

            if (value.IsList)
                data.ListsAt.Add(data.Numbers.Count);
            if (!value.HasNumber)
            {
                data.TextsAt.Add(data.Numbers.Count);
                data.Texts.Add(value.ToString());
            }

            data.Numbers.Add(value.Number);
        }

        return data;
    }

    public static Value[] ToValues(this ValuesData data)
    {
        Value[] values = [.. data.Numbers.Select(Value.Of)];
        foreach (var at in data.FlagsAt)
            values[at] = Value.Of(values[at].Number != 0);
        foreach (var (at, text) in data.TextsAt.Zip(data.Texts))
            values[at] = Value.Of(text);
        foreach (var at in data.ListsAt)
            values[at] = JsonWriting.ParseList(values[at].Text!);

        return values;
    }

    public static TrialSpecData ToData(this TrialSpec trialSpec)
    {
        var data = new TrialSpecData
        {
            Files = { trialSpec.Model.Files.Select(ToData) },
            Retries = trialSpec.Model.Retries,
            Seed = trialSpec.Seed,
            CommonSeeds = trialSpec.CommonSeeds,
            KeepTrials = trialSpec.KeepTrials,
            Columns = { trialSpec.Columns.Select(column => column.Name) },
            Defaults = trialSpec.Columns.Select(column => column.Default ?? Value.Missing).ToData(),
            Draws = { trialSpec.Draws.Select(ToData) },
            Rules = { trialSpec.Rules.Select(rule => rule.ToData()) },
            Measures =
            {
                trialSpec.Measures.Select(measure => new TrialSpecData.Types.MeasureFormula
                {
                    Name = measure.Name,
                    Formula = measure.Formula.ToData(),
                    Optional = measure.Optional,
                }),
            },
        };
        if (trialSpec.Model is BuiltInSource builtIn)
            data.BuiltIn = new() { Name = builtIn.Model, Version = builtIn.Version };
        else if (trialSpec.Model is AssemblySource assembly)
            data.Assembly = new() { Path = assembly.Path, ClassName = assembly.Class };
        else if (trialSpec.Model is ProgramSource(var command, var stream, var timeout))
            data.Program = new()
            {
                Command = { command.Select(word => word.Text) },
                Conditions = { command.Select(word => word.When.ToData()) },
                Stream = stream,
                TimeoutSeconds = timeout?.TotalSeconds ?? 0,
            };

        return data;
    }

    public static TrialSpec ToTrialSpec(this TrialSpecData data)
    {
        ModelSource model = data switch
        {
            { BuiltIn: { } builtIn } => new BuiltInSource(builtIn.Name, builtIn.Version),
            { Assembly: { } assembly } => new AssemblySource(Inside(assembly.Path), assembly.ClassName),
            { Program: { Command.Count: > 0 } program } => new ProgramSource(
                [
                    .. program.Command.Select(
                        (word, i) => new CommandWord(word, program.Conditions.ElementAtOrDefault(i)?.ToFormula())
                    ),
                ],
                program.Stream,
                program.TimeoutSeconds > 0 ? TimeSpan.FromSeconds(program.TimeoutSeconds) : null
            ),
            _ => throw new InvalidDataException("a trial specification names no model"),
        };
        ShippedFile[] files =
        [
            .. data.Files.Select(f => new ShippedFile(Inside(f.Path), f.Bytes, f.Sha256, f.Executable)),
        ];
        if (files.Any(file => file.Bytes < 0) || files.Sum(file => file.Bytes) > Limits.ShippedBytes)
            throw new InvalidDataException("the shipped files are past their limit");

        var columns = data.Columns.Zip(data.Defaults.ToValues(), (name, value) =>
            new Column(name, value.IsMissing ? null : value)
        );
        var draws = data.Draws.Select(draw => new Draw(
            draw.Name,
            (Distribution)draw.Distribution,
            draw.First,
            draw.Second
        ));
        model = model with { Files = files, Retries = data.Retries };
        return new TrialSpec(model, data.Seed, data.CommonSeeds, data.KeepTrials, [.. columns], [.. draws])
        {
            Rules = [.. data.Rules.Select(rule => rule.ToRule())],
            Measures =
            [
                .. data.Measures.Select(measure => new MeasureFormula(
                    measure.Name,
                    measure.Formula.ToFormula()!,
                    measure.Optional
                )),
            ],
        };
    }

    private static string Inside(string path) =>
        ShippedFile.StaysInside(path)
            ? path
            : throw new InvalidDataException($"{Wording.Quote(path)} leaves its folder");

    private static TrialSpecData.Types.File ToData(ShippedFile file) =>
        new()
        {
            Path = file.Path,
            Bytes = file.Bytes,
            Sha256 = file.Sha256,
            Executable = file.Executable,
        };

    private static TrialSpecData.Types.Draw ToData(Draw draw) =>
        new()
        {
            Name = draw.Name,
            Distribution = (int)draw.Distribution,
            First = draw.First,
            Second = draw.Second,
        };
}
