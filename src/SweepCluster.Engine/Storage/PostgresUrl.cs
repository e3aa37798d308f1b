using Npgsql;

namespace SweepCluster.Engine.Storage;

/// <summary>A postgresql:// URL, with its password kept apart from all that is shown or saved.</summary>
internal sealed class PostgresUrl
{
    private const string Example = "postgresql://user@host:port/database";

    private readonly NpgsqlConnectionStringBuilder _settings;
    private readonly string _shown;

    public PostgresUrl(string url)
    {
        // The URL is not echoed, since it may hold a password.
        if (
            !Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri.Scheme is not ("postgresql" or "postgres")
            || uri.Host.Length == 0
            || uri.AbsolutePath.Length < 2
        )
        {
            throw new InputException($"--store must look like {Example}");
        }

        var user = uri.UserInfo.Split(':', 2);
        _settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(uri.AbsolutePath[1..]),
            Username = user[0].Length > 0 ? Uri.UnescapeDataString(user[0]) : null,
            Password = user.Length > 1 ? Uri.UnescapeDataString(user[1]) : null,
            GssEncryptionMode = GssEncryptionMode.Disable,
            Timeout = 5,
            KeepAlive = 5,
        };
        foreach (var option in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (
                option.Split('=') is ["sslmode", var mode]
                && Enum.TryParse<SslMode>(mode.Replace("-", ""), true, out var ssl)
            )
                _settings.SslMode = ssl;
            else
                throw new InputException("the only option of a --store URL is sslmode, as in ?sslmode=verify-full");
        }

        _shown = $"postgresql://{(user[0].Length > 0 ? user[0] + "@" : "")}{uri.Authority}{uri.PathAndQuery}";
    }

    /// <param name="application">How the server knows this process.</param>
    public string ConnectionString(string application) =>
        new NpgsqlConnectionStringBuilder(_settings.ConnectionString)
        {
            ApplicationName = application,

            // A coordinator that freezes in mid-write must not hold up its standby.
            Options = "-c idle_in_transaction_session_timeout=15s",
        }.ConnectionString;

    public override string ToString() => _shown;
}
