using SweepCluster.Engine.Messages;
using SweepCluster.Trials;

namespace SweepCluster.Engine.Actors;

/// <summary>
/// Fetches a model's files into a folder of its own, one chunk at a time, and checks each by its hash.
/// </summary>
internal sealed class FileReceiver : IDisposable
{
    /// <summary>Reports that may pass without a chunk before it is asked for again.</summary>
    private const int ReportsToWait = 3;

    private readonly Queue<ShippedFile> _missing;
    private long _offset;
    private int _waited;

    public FileReceiver(IReadOnlyList<ShippedFile> files)
    {
        _missing = new Queue<ShippedFile>(files);
        Folder = files.Count == 0 ? "" : Directory.CreateTempSubdirectory("sweepcluster-files-").FullName;
        FinishWholeFiles();
    }

    public string Folder { get; }

    /// <summary>Null once all are there.</summary>
    public FileRequest? Wanted => _missing.TryPeek(out var file) ? new FileRequest(file.Sha256, _offset) : null;

    public FileRequest? Overdue() => ++_waited % ReportsToWait == 0 ? Wanted : null;

    /// <summary>False if this is not the chunk that is wanted.</summary>
    public bool Accept(FileChunk chunk)
    {
        if (Wanted != new FileRequest(chunk.Sha256, chunk.Offset) || chunk.Content.Length == 0)
            return false;

        Append(_missing.Peek(), chunk.Content);
        (_offset, _waited) = (_offset + chunk.Content.Length, 0);
        FinishWholeFiles();
        return true;
    }

    public void Dispose()
    {
        if (Directory.Exists(Folder))
            Directory.Delete(Folder, recursive: true);
    }

    private string Append(ShippedFile file, byte[] bytes)
    {
        var path = Path.Combine(Folder, file.Path);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.AppendAllBytes(path, bytes);
        return path;
    }

    private void FinishWholeFiles()
    {
        for (; _missing.TryPeek(out var file) && _offset >= file.Bytes; _missing.Dequeue(), _offset = 0)
        {
            var path = Append(file, []);
            if (ShippedFile.HashOf(path) != file.Sha256)
                throw new SweepException($"{file.Path} does not match its hash: was it edited during the run?");
            if (file.Executable && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }
    }
}
