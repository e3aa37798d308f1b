using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace SweepCluster.Engine.Clustering;

/// <summary>A host and a port. An IPv6 address is held without its brackets.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public bool IsWildcard => Host is "0.0.0.0" or "::";

    public string UrlHost => Host.Contains(':') ? $"[{Host}]" : Host;

    public static Endpoint? Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "" : text[..colon].Trim('[', ']');
        return
            ushort.TryParse(text.AsSpan(colon + 1), out var port) && Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? new Endpoint(host.ToLowerInvariant(), port)
            : null;
    }

    /// <summary>The address of this machine from which this endpoint is reached. Nothing is sent.</summary>
    public string LocalAddress()
    {
        var address = Resolve();
        using var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        socket.Connect(address, Math.Max(Port, 1));
        return ((IPEndPoint)socket.LocalEndPoint!).Address.ToString();
    }

    /// <summary>
    /// Binds for an instant, to see that it can be done. Returns the port, which is a free one for 0.
    /// </summary>
    public int TryOut()
    {
        using var socket = Bind();
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    public Socket Bind()
    {
        Socket? socket = null;
        try
        {
            var address = Resolve();
            socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (address.Equals(IPAddress.IPv6Any))
                socket.DualMode = true;
            socket.Bind(new IPEndPoint(address, Port));
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            var advice =
                error.SocketErrorCode == SocketError.AddressNotAvailable ? "; if it is forwarded here, add --bind" : "";
            throw new SweepException($"cannot listen on {this}: {error.Message}{advice}", error);
        }
    }

    /// <summary>
    /// Whether it is a machine's name that means nothing useful on that machine itself: Debian and Ubuntu give it the
    /// address 127.0.1.1, and other systems none at all.
    /// </summary>
    public bool IsOwnName()
    {
        if (IPAddress.TryParse(Host, out _) || Host.Split('.').Contains("localhost"))
            return false;

        try
        {
            return IPAddress.IsLoopback(Resolve());
        }
        catch (SocketException)
        {
            return Host.Equals(Dns.GetHostName(), StringComparison.OrdinalIgnoreCase);
        }
    }

    public IPAddress Resolve() =>
        IPAddress.TryParse(Host, out var address)
            ? address
            : Dns.GetHostAddresses(Host).MinBy(found => found.AddressFamily != AddressFamily.InterNetwork)!;

    public override string ToString() => $"{UrlHost}:{Port}";
}

/// <summary>Where a node listens, and how the others address it.</summary>
internal sealed record Listening(Endpoint Public, Endpoint Bound)
{
    /// <summary>Settles a wildcard host and port 0, and checks that the socket is free.</summary>
    /// <param name="bind">An address, perhaps with a port; null for the same as the public one.</param>
    public static Listening At(Endpoint listen, string? bind)
    {
        var bound =
            bind is null ? (listen.IsOwnName() ? listen with { Host = "0.0.0.0" } : listen)
            : IPAddress.TryParse(bind, out _) && !bind.Contains("]:") ? listen with { Host = bind.Trim('[', ']') }
            : Endpoint.Parse(bind) ?? listen with { Host = bind };
        bound = bound with { Port = bound.TryOut() };
        var host = listen.IsWildcard ? Dns.GetHostName().ToLowerInvariant() : listen.Host;
        return new Listening(new Endpoint(host, listen.Port == 0 ? bound.Port : listen.Port), bound);
    }

    /// <summary>The further addresses at which it can be reached, for workers that do not know its name.</summary>
    public Endpoint[] OtherAddresses()
    {
        var bound = Bound.Resolve();
        var all =
            from card in Bound.IsWildcard ? NetworkInterface.GetAllNetworkInterfaces() : []
            where card.OperationalStatus != OperationalStatus.Down
            from unicast in card.GetIPProperties().UnicastAddresses
            where
                !unicast.Address.IsIPv6LinkLocal
                && (
                    unicast.Address.AddressFamily == AddressFamily.InterNetwork
                    || bound.AddressFamily != AddressFamily.InterNetwork
                )
            select unicast.Address;
        return
        [
            .. all.DefaultIfEmpty(bound)
                .OrderBy(IPAddress.IsLoopback)
                .Select(address => new Endpoint(address.ToString(), Bound.Port))
                .Where(address => !address.IsWildcard)
                .Except([Public])
                .Take(16),
        ];
    }
}
