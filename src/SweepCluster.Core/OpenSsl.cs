using System.Runtime.InteropServices;

namespace SweepCluster;

/// <summary>On Linux, .NET's cryptography is the system's OpenSSL, and the first use of it aborts a process that lacks that.</summary>
internal static class OpenSsl
{
    public static bool IsAvailable { get; } =
        !OperatingSystem.IsLinux()
        || new[] { "3", "1.1" }.Any(version => NativeLibrary.TryLoad($"libssl.so.{version}", out _));

    public static void Require(string user)
    {
        if (!IsAvailable)
            throw new SweepException(
                $"{user} needs the OpenSSL library, libssl, which this machine lacks: install it, or use --ssh and the default store, which do not"
            );
    }
}
