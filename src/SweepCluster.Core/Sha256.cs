using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Org.BouncyCastle.Crypto.Digests;

namespace SweepCluster;

/// <summary>The hash by which files and models are known. It is the system's where there is one, which is several times faster.</summary>
internal sealed class Sha256 : IDisposable
{
    private readonly IncrementalHash? _system = OpenSsl.IsAvailable
        ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256)
        : null;
    private readonly Portable? _portable = OpenSsl.IsAvailable ? null : new Portable();

    /// <summary>In lower-case hexadecimal, like all below.</summary>
    public static string Of(ReadOnlySpan<byte> bytes)
    {
        using var hash = new Sha256();
        hash.Add(bytes);
        return hash.Finish();
    }

    public static string OfFile(string path)
    {
        using var content = File.OpenRead(path);
        using var hash = new Sha256();
        var buffer = new byte[Math.Clamp(content.Length, 1, 1 << 16)];
        for (int count; (count = content.Read(buffer)) > 0; )
            hash.Add(buffer.AsSpan(0, count));
        return hash.Finish();
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        _system?.AppendData(bytes);
        _portable?.Add(bytes);
    }

    public string Finish() => Convert.ToHexStringLower(_system?.GetHashAndReset() ?? _portable!.Finish());

    public void Dispose() => _system?.Dispose();

    /// <summary>A class of its own, so that its library is loaded only where it is needed.</summary>
    private sealed class Portable
    {
        private readonly Sha256Digest _digest = new();

        [MethodImpl(MethodImplOptions.NoInlining)]
        public Portable() { }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public void Add(ReadOnlySpan<byte> bytes) => _digest.BlockUpdate(bytes);

        [MethodImpl(MethodImplOptions.NoInlining)]
        public byte[] Finish()
        {
            var hash = new byte[_digest.GetDigestSize()];
            _digest.DoFinal(hash);
            return hash;
        }
    }
}
