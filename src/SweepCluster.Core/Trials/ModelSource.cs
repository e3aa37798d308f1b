using System.Text;
using SweepCluster.Equations;
using SweepCluster.Formulas;
using SweepCluster.OwnModels.Inputs;

namespace SweepCluster.Trials;

/// <summary>Says which model a campaign runs, in terms that can be stored and sent.</summary>
internal abstract record ModelSource
{
    public abstract string Name { get; }

    /// <summary>Changes whenever the model's results might.</summary>
    public abstract string Identity { get; }

    /// <summary>Whether it is the user's own code, which may have side effects and may end its worker.</summary>
    public virtual bool IsUsersCode => true;

    public IReadOnlyList<ShippedFile> Files { get; init; } = [];

    /// <summary>The user's word for the content of the files, which then does not count.</summary>
    public string? FilesVersion { get; init; }

    /// <summary>How often a trial that failed is tried again at once.</summary>
    public int Retries { get; init; }

    public Needs Needs { get; init; } = new();

    /// <summary>The names in a measure's formula that may be those of other measures.</summary>
    public virtual IEnumerable<string> MeasuresUsedBy(Formula formula) => formula.Names;

    protected string Fingerprint(IEnumerable<string> words)
    {
        var files = FilesVersion is not null
            ? [$"\0version {FilesVersion}"]
            : Files.OrderBy(file => file.Path, StringComparer.Ordinal).Select(file => file.Path + file.Sha256);
        var text = string.Concat(words.Concat(files).Select(word => $"{word.Length}:{word}"));
        return Sha256.Of(Encoding.UTF8.GetBytes(text))[..32];
    }
}

/// <summary>What one trial takes of a machine.</summary>
/// <param name="Cores">Null if the campaign does not say, which counts as one.</param>
/// <param name="Memory">In bytes.</param>
internal sealed record Needs(int? Cores = null, long Memory = 0, int Gpus = 0);

internal sealed record BuiltInSource(string Model, int Version) : ModelSource
{
    public override string Name => Model;

    public override string Identity => $"{Model} version {Version}";

    public override bool IsUsersCode => false;
}

internal sealed record EquationsSource(EquationSystem System) : ModelSource
{
    public override string Name => "equations";

    public override string Identity { get; } =
        $"equations {Sha256.Of(Encoding.UTF8.GetBytes(System.ToString()))[..32]}";

    public override bool IsUsersCode => false;

    /// <summary>Inside a call such as mean, the equations' names come first, so x = "mean(x)" is no cycle.</summary>
    public override IEnumerable<string> MeasuresUsedBy(Formula formula) =>
        formula.Names.Except(System.Names).Union(OverTime.Split(formula).Outer.Names);
}

/// <param name="Command">For a function, its interpreter.</param>
internal sealed record ProgramSource(CommandWord[] Command, bool Stream, TimeSpan? Timeout) : ModelSource
{
    public UserFunction? Function { get; init; }

    public string[] Templates { get; init; } = [];

    public string? Stdin { get; init; }

    public (string Name, string Value)[] Variables { get; init; } = [];

    /// <summary>The files and folders that are linked, and not copied.</summary>
    public string[] Data { get; init; } = [];

    public string[] Keep { get; init; } = [];

    /// <summary>The words of the command that name a program of a virtual environment.</summary>
    public string[] InPlace { get; init; } = [];

    /// <summary>
    /// The campaign's folder at the coordinator, if there is anything that a worker should use from there.
    /// </summary>
    public string Home { get; init; } = "";

    public override string Name =>
        Function?.ToString() ?? string.Join(' ', Command.Select(word => Wording.ForShell(word.Text)));

    public override string Identity =>
        $"program {Fingerprint(Command.Select(word => word.When is null ? word.Text : $"{word.Text}\0{word.When}").Concat(Settings))}";

    /// <summary>A key that is not used adds nothing, so campaigns from before it keep their trials.</summary>
    private IEnumerable<string> Settings =>
        new (string Key, IEnumerable<string?> Values)[]
        {
            ("function", [Function?.ToString()]),
            ("template", Templates),
            ("stdin", [Stdin]),
            ("env", Variables.Select(variable => $"{variable.Name}={variable.Value}")),
            ("keep", Keep),
            ("cores", [Needs.Cores > 1 ? $"{Needs.Cores}" : null]),
        }.SelectMany(setting =>
            setting.Values.OfType<string>().Order(StringComparer.Ordinal).Select(value => $"\0{setting.Key} {value}")
        );

    public bool IsData(ShippedFile file) =>
        Data.Any(data => file.Path == data || file.Path.StartsWith(data + "/", StringComparison.Ordinal));
}

/// <param name="Class">Which of the assembly's models; empty if it has only one.</param>
internal sealed record AssemblySource(string Path, string Class) : ModelSource
{
    public override string Name => Path;

    public override string Identity => $"assembly {Fingerprint([Path, Class])}";
}

/// <summary>A file that goes to every worker.</summary>
/// <param name="Path">Relative, with forward slashes.</param>
internal sealed record ShippedFile(string Path, long Bytes, string Sha256, bool Executable)
{
    /// <summary>Whether a path stays below the folder that it is joined to, on every platform.</summary>
    public static bool StaysInside(string path) =>
        path.IndexOfAny(['\\', ':', '\0']) < 0 && path.Split('/').All(part => part is not ("" or "." or ".."));
}
