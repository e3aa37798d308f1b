using System.Text;
using SweepCluster.Trials;

namespace SweepCluster.OwnModels;

/// <summary>The folder in which one thread runs a program. Each trial finds in it the shipped files alone.</summary>
internal sealed class TrialFolder : IDisposable
{
    /// <summary>
    /// Outlives a worker that is killed outright, to end its program and remove the folder. It is told the process
    /// group of each program, and acts when its input closes.
    /// </summary>
    private const string CleanupScript = """
        while read -r line; do group=$line; done
        [ -n "$group" ] && kill -s KILL -- "-$group"
        chmod -R u+rwx "$1"; rm -rf "$1"
        """;

    private readonly string _source;
    private readonly IReadOnlyList<ShippedFile> _files;
    private readonly Dictionary<string, (long Bytes, DateTime Written)> _copies = [];
    private readonly HashSet<string> _folders = [];
    private readonly ChildProcess _cleanup;

    public TrialFolder(string source, IReadOnlyList<ShippedFile> files)
    {
        (_source, _files) = (source, files);
        Folder = Directory.CreateTempSubdirectory("sweepcluster-").FullName;
        _cleanup = new ChildProcess(["/bin/sh", "-c", CleanupScript, "sweepcluster-cleanup", Folder], "/");
    }

    public string Folder { get; }

    public void Watch(ChildProcess? program) => _cleanup.Send(Encoding.ASCII.GetBytes($"{program?.Id}\n"));

    /// <summary>Removes what the last trial left, and puts back what it changed.</summary>
    public void Reset()
    {
        var intact = new HashSet<string>();
        RemoveLeftovers(Directory.CreateDirectory(Folder), intact);
        foreach (var file in _files.Where(file => !intact.Contains(Path.Combine(Folder, file.Path))))
            Copy(file);
    }

    public void Dispose()
    {
        _cleanup.CloseInput();
        _cleanup.AwaitEnd();
        _cleanup.Dispose();
    }

    private void RemoveLeftovers(DirectoryInfo folder, HashSet<string> intact)
    {
        foreach (var entry in folder.GetFileSystemInfos())
        {
            if (entry is DirectoryInfo inner && _folders.Contains(inner.FullName) && inner.LinkTarget is null)
                RemoveLeftovers(inner, intact);
            else if (entry is DirectoryInfo other)
                other.Delete(recursive: true);
            else if (_copies.GetValueOrDefault(entry.FullName) == (((FileInfo)entry).Length, entry.LastWriteTimeUtc))
                intact.Add(entry.FullName);
            else
                entry.Delete();
        }
    }

    private void Copy(ShippedFile file)
    {
        var copy = new FileInfo(Path.Combine(Folder, file.Path));
        for (var folder = copy.DirectoryName!; folder.Length > Folder.Length; folder = Path.GetDirectoryName(folder)!)
            _folders.Add(folder);

        copy.Directory!.Create();
        File.Copy(Path.Combine(_source, file.Path), copy.FullName);
        if (ShippedFile.HashOf(copy.FullName) != file.Sha256)
            throw new SweepException(
                $"{file.Path} was edited during the run; run the command again to use the new one"
            );

        // An old date, so that a rewrite within the same tick of the clock still shows.
        copy.LastWriteTimeUtc = DateTime.UtcNow.AddMinutes(-1);
        copy.Refresh();
        _copies[copy.FullName] = (copy.Length, copy.LastWriteTimeUtc);
    }
}
