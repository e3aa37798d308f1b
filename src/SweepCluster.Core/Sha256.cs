using System.Security.Cryptography;

namespace SweepCluster;

/// <summary>The hash by which files and models are known, in lower-case hexadecimal.</summary>
internal static class Sha256
{
    public static string Of(byte[] bytes) => Of(new MemoryStream(bytes));

    public static string OfFile(string path)
    {
        using var content = File.OpenRead(path);
        return Of(content);
    }

    private static string Of(Stream content) => Convert.ToHexStringLower(SHA256.HashData(content));
}
