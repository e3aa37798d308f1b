using SweepCluster.Trials;

namespace SweepCluster.OwnModels;

/// <summary>Gathers the files that a user's model takes along to the workers.</summary>
internal sealed class ModelFiles(string folder)
{
    private readonly SortedDictionary<string, long> _sizes = new(StringComparer.Ordinal);
    private long _bytes;

    public string Folder => folder;

    /// <summary>Adds a file, or all that a folder holds, and returns its path in plain form.</summary>
    public string Add(string written, string adviceIfMissing = "")
    {
        var path = Plain(written);
        if (!ShippedFile.StaysInside(path))
            throw new InputException($"{Wording.Quote(written)} must be a relative path inside the campaign's folder");

        var full = Path.Combine(folder, path);
        if (File.Exists(full))
            AddFile(path);
        else if (Directory.Exists(full))
            AddFolder(path);
        else
            throw new InputException($"there is no file {Wording.Quote(written)} beside the campaign{adviceIfMissing}");

        return path;
    }

    /// <summary>A script that the command names goes along even if <c>files</c> forgets it.</summary>
    public void AddIfPresent(string word)
    {
        if (Plain(word) is var path && ShippedFile.StaysInside(path) && File.Exists(Path.Combine(folder, path)))
            AddFile(path);
    }

    public ShippedFile[] Hash() =>
        _bytes > Limits.ShippedBytes ? [] : [.. _sizes.Select(file => Describe(file.Key, file.Value))];

    private static string Plain(string written) =>
        string.Join('/', written.Replace('\\', '/').TrimEnd('/').Split('/').Where(part => part != "."));

    private void AddFolder(string path)
    {
        // Python rewrites its cache at will, which must not count as an edit of the model.
        foreach (var entry in new DirectoryInfo(Path.Combine(folder, path)).EnumerateFileSystemInfos())
        {
            if (entry is FileInfo)
                Add($"{path}/{entry.Name}");
            else if (entry.Name is not ("__pycache__" or ".git") && entry.LinkTarget is null)
                AddFolder($"{path}/{entry.Name}");
        }
    }

    private void AddFile(string path)
    {
        var file = new FileInfo(Path.Combine(folder, path));
        var bytes = (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
        if (_sizes.TryAdd(path, bytes) && (_bytes += bytes) > Limits.ShippedBytes)
            throw new InputException($"the files are past the limit of {Limits.ShippedBytes / Limits.MiB} MiB");
    }

    private ShippedFile Describe(string path, long bytes)
    {
        var full = Path.Combine(folder, path);
        var executable = !OperatingSystem.IsWindows() && File.GetUnixFileMode(full).HasFlag(UnixFileMode.UserExecute);
        return new ShippedFile(path, bytes, ShippedFile.HashOf(full), executable);
    }
}
