using System.Security.Cryptography;
using System.Text;
using SweepCluster.OwnModels;

namespace SweepCluster.Trials;

/// <summary>Says which model a campaign runs, in terms that can be stored and sent.</summary>
internal abstract record ModelSource
{
    public abstract string Name { get; }

    /// <summary>Changes whenever the model's results might.</summary>
    public abstract string Identity { get; }

    public IReadOnlyList<ShippedFile> Files { get; init; } = [];

    /// <summary>How often a trial that failed is tried again at once.</summary>
    public int Retries { get; init; }

    protected string Fingerprint(IEnumerable<string> words)
    {
        var files = Files.OrderBy(file => file.Path, StringComparer.Ordinal).Select(file => file.Path + file.Sha256);
        var text = string.Concat(words.Concat(files).Select(word => $"{word.Length}:{word}"));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..32];
    }
}

internal sealed record BuiltInSource(string Model, int Version) : ModelSource
{
    public override string Name => Model;
    public override string Identity => $"{Model} version {Version}";
}

internal sealed record ProgramSource(CommandWord[] Command, bool Stream, TimeSpan? Timeout) : ModelSource
{
    public override string Name => string.Join(' ', Command.Select(word => Wording.ForShell(word.Text)));
    public override string Identity =>
        $"program {Fingerprint(Command.Select(word => word.When is null ? word.Text : $"{word.Text}\0{word.When}"))}";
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

    public static string HashOf(string file)
    {
        using var content = File.OpenRead(file);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }
}
