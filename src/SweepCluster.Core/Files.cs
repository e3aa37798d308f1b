namespace SweepCluster;

/// <summary>
/// Writes files so that a reader, or a crash, finds the old one or the new one and never half of either.
/// </summary>
internal static class Files
{
    /// <param name="secret">Whether only the owner may read it.</param>
    /// <param name="durable">Whether it must survive a power cut.</param>
    public static void Replace(string path, Action<Stream> write, bool secret = false, bool durable = true) =>
        Guard(path, "write", () =>
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            var draft = Path.Combine(folder, $".{Path.GetFileName(path)}.new");
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                BufferSize = 1 << 16,
            };
            if (secret && !OperatingSystem.IsWindows())
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;

            try
            {
                File.Delete(draft);
                using (var file = new FileStream(draft, options))
                {
                    write(file);
                    file.Flush(durable);
                }

                File.Move(draft, path, overwrite: true);
            }
            finally
            {
                TryDelete(draft);
            }
        });

    public static void Replace(string path, string text, bool secret = false) =>
        Replace(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)), secret);

    /// <summary>Words a failure of the disk for the user.</summary>
    public static void Guard(string path, string subcommand, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error switch
            {
                UnauthorizedAccessException => "it is read-only, or not yours (permission denied)",
                { HResult: 28 or 122 or unchecked((int)0x80070070) } => "the disk is full",
                _ => error.Message.Split(" : '")[0],
            };
            throw new SweepException($"cannot {subcommand} {path}: {cause}", error);
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, or a sharing violation on Windows.</summary>
    public static bool IsLocked(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    public static string? TryRead(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static void TryDelete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover is overwritten by the next run.
        }
    }
}
