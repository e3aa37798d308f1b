using System.Text;
using System.Text.Unicode;

namespace SweepCluster;

/// <summary>Reads a file that a person saved, in whichever encoding their editor chose.</summary>
internal static class TextFile
{
    public static string Read(string path, int maxBytes, string kind)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder, not a {kind}");

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var expected = file.CanSeek && file.Length > 0 ? file.Length : maxBytes;
            var bytes = new byte[expected > maxBytes ? 0 : expected + 1];
            var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (Math.Max(length, expected) > maxBytes)
                throw new InputException($"{path}: larger than the limit of {maxBytes / Limits.MiB} MiB for a {kind}");

            var text = Decode(bytes.AsSpan(0, length));
            return text.Contains('\0')
                ? throw new InputException($"{path}: this is not a text file; save the {kind} as plain text")
                : text;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such {kind}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot read the {kind}: {error.Message}");
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

        // Control-Z ends a file from old DOS tools.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\x1A').Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
