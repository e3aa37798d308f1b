using SweepCluster.Equations;
using SweepCluster.OwnModels.Inputs;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Schema;

/// <summary>Which model a trial specification runs, to and from its schema.</summary>
internal static class ModelFormat
{
    public static TrialSpecData ToData(this ModelSource model)
    {
        var data = new TrialSpecData
        {
            Files =
            {
                model.Files.Select(file => new TrialSpecData.Types.File
                {
                    Path = file.Path,
                    Bytes = file.Bytes,
                    Sha256 = file.Sha256,
                    Executable = file.Executable,
                }),
            },
            Retries = model.Retries,
            Cores = model.Needs.Cores ?? 0,
            Memory = model.Needs.Memory,
            Gpus = model.Needs.Gpus,
        };
        if (model.FilesVersion is not null)
            data.FilesVersion = model.FilesVersion;

        if (model is BuiltInSource builtIn)
            data.BuiltIn = new() { Name = builtIn.Model, Version = builtIn.Version };
        else if (model is AssemblySource assembly)
            data.Assembly = new() { Path = assembly.Path, ClassName = assembly.Class };
        else if (model is EquationsSource equations)
            data.Equations = equations.System.ToString();
        else if (model is ProgramSource program)
            data.Program = ToData(program);
        return data;
    }

    public static ModelSource ToModel(this TrialSpecData data)
    {
        ModelSource model = data switch
        {
            { BuiltIn: { } builtIn } => new BuiltInSource(builtIn.Name, builtIn.Version),
            { Assembly: { } assembly } => new AssemblySource(Inside(assembly.Path), assembly.ClassName),
            { HasEquations: true } => new EquationsSource(EquationSystem.Parse(data.Equations)),
            { Program: { Command.Count: > 0 } program } => ToProgram(program),
            _ => throw new InvalidDataException("a trial specification names no model"),
        };
        ShippedFile[] files =
        [
            .. data.Files.Select(file => new ShippedFile(Inside(file.Path), file.Bytes, file.Sha256, file.Executable)),
        ];
        if (files.Any(file => file.Bytes < 0 || !file.Sha256.All(char.IsAsciiHexDigit)))
            throw new InvalidDataException("a shipped file has no size or hash");

        return model with
        {
            Files = files,
            FilesVersion = data.HasFilesVersion ? data.FilesVersion : null,
            Retries = data.Retries,
            Needs = new Needs(data.Cores > 0 ? data.Cores : null, data.Memory, data.Gpus),
        };
    }

    /// <summary>Null for an empty path.</summary>
    public static string? InsideIfAny(string path) => path == "" ? null : Inside(path);

    private static string Inside(string path) =>
        ShippedFile.StaysInside(path)
            ? path
            : throw new InvalidDataException($"{Wording.Quote(path)} leaves its folder");

    private static TrialSpecData.Types.Program ToData(ProgramSource program) =>
        new()
        {
            Command = { program.Command.Select(word => word.Text) },
            Conditions = { program.Command.Select(word => word.When.ToData()) },
            Stream = program.Stream,
            TimeoutSeconds = program.Timeout?.TotalSeconds ?? 0,
            FunctionFile = program.Function?.File ?? "",
            FunctionName = program.Function?.Name ?? "",
            Templates = { program.Templates },
            Stdin = program.Stdin ?? "",
            VariableNames = { program.Variables.Select(variable => variable.Name) },
            VariableValues = { program.Variables.Select(variable => variable.Value) },
            Data = { program.Data },
            Keep = { program.Keep },
            InPlace = { program.InPlace },
            Home = program.Home,
        };

    private static ProgramSource ToProgram(TrialSpecData.Types.Program data) =>
        new(
            [
                .. data.Command.Select(
                    (word, i) => new CommandWord(word, data.Conditions.ElementAtOrDefault(i)?.ToFormula())
                ),
            ],
            data.Stream,
            data.TimeoutSeconds > 0 ? TimeSpan.FromSeconds(data.TimeoutSeconds) : null
        )
        {
            Function = InsideIfAny(data.FunctionFile) is { } file ? new UserFunction(file, data.FunctionName) : null,
            Templates = [.. data.Templates.Select(Inside)],
            Stdin = InsideIfAny(data.Stdin),
            Variables = [.. data.VariableNames.Zip(data.VariableValues)],
            Data = [.. data.Data.Select(Inside)],
            Keep = [.. data.Keep.Select(Inside)],
            InPlace = [.. data.InPlace],
            Home = data.Home,
        };
}
