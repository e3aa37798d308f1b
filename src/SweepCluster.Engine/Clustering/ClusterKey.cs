using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SweepCluster.Engine.Clustering;

/// <summary>
/// The private key that all nodes of one campaign share. Each end of every socket proves that it has it.
/// </summary>
internal sealed class ClusterKey
{
    private readonly byte[] _publicKey;

    private ClusterKey(ECDsa key)
    {
        Secret = Convert.ToBase64String(key.ExportPkcs8PrivateKey());

        // Only the key is compared, so names and dates mean nothing, and a wrong clock does no harm.
        var request = new CertificateRequest("CN=sweepcluster", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UnixEpoch,
            DateTimeOffset.UnixEpoch.AddYears(200)
        );
        Certificate = X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
        _publicKey = Certificate.GetPublicKey();
    }

    public string Secret { get; }
    public X509Certificate2 Certificate { get; }

    public static ClusterKey Create()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return new ClusterKey(key);
    }

    public static ClusterKey? Parse(string secret)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportPkcs8PrivateKey(Convert.FromBase64String(secret), out _);
            return new ClusterKey(key);
        }
        catch (Exception error) when (error is FormatException or CryptographicException)
        {
            return null;
        }
    }

    public bool Matches(X509Certificate? other) =>
        other is not null && other.GetPublicKey().AsSpan().SequenceEqual(_publicKey);

    /// <summary>
    /// Whether a coordinator with this key answers there. Akka would only say that the join failed; this can tell a
    /// wrong key from a coordinator that is not up yet.
    /// </summary>
    /// <exception cref="SweepException">One answers, with another key.</exception>
    public async Task<bool> IsAnswering(Endpoint coordinator, CancellationToken cancellation)
    {
        var stranger = false;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(4));
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(coordinator.Host, coordinator.Port, patience.Token);
            await using var tls = new SslStream(client.GetStream());
            var options = new SslClientAuthenticationOptions
            {
                TargetHost = "sweepcluster",
                LocalCertificateSelectionCallback = (_, _, _, _, _) => Certificate,
                RemoteCertificateValidationCallback = (_, certificate, _, _) => !(stranger = !Matches(certificate)),
            };
            await tls.AuthenticateAsClientAsync(options, patience.Token);
            return true;
        }
        catch (Exception error)
            when (error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            return stranger
                ? throw new SweepException(
                    $"the coordinator at {coordinator} has another key: this join file belongs to a different "
                        + "campaign. Copy join.toml from the coordinator's results folder."
                )
                : false;
        }
    }
}
