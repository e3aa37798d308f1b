namespace SweepCluster.Engine.Storage;

/// <summary>
/// The right to write one campaign in PostgreSQL. Two coordinators cannot settle a split by majority, so the store
/// decides, by its own clock.
/// </summary>
internal sealed class Lease(PostgresStore store, string holder) : IDisposable
{
    private const string Term = "interval '15 seconds'";

    /// <summary>
    /// A living holder renews each second, so the same command need not wait out the term of one that was killed. The
    /// server's list of connections would tell sooner, but not through a pooler.
    /// </summary>
    private const string IsHeld = $"sweep_lease.expires > now() + {Term} - interval '4 seconds'";

    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long a standby waits for a first coordinator, which may have been started at the same time.
    /// </summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _lost = new();
    private readonly CancellationTokenSource _released = new();
    private Task? _renewing;

    public CancellationToken Lost => _lost.Token;
    public string[] Standbys { get; private set; } = [];
    public string Workers { get; set; } = "[]";

    /// <summary>False once the holder has been seen to renew.</summary>
    public bool TakeIfAbandoned()
    {
        const string expiry = "SELECT expires FROM sweep_lease WHERE campaign = @campaign";
        for (var first = Run(expiry); !TryTake(evenIfUnexpired: true); Thread.Sleep(Renewal / 5))
        {
            if (!Equals(Run(expiry), first))
                return TryTake(evenIfUnexpired: true);
        }

        return true;
    }

    private bool TryTake(bool evenIfUnexpired)
    {
        var taken =
            Run(
                $"""
                INSERT INTO sweep_lease (campaign, holder, expires) VALUES (@campaign, @holder, now() + {Term})
                ON CONFLICT (campaign) DO UPDATE SET holder = @holder, expires = now() + {Term}, workers = '[]'
                WHERE {(evenIfUnexpired ? $"NOT ({IsHeld})" : "sweep_lease.expires <= now()")} RETURNING true
                """
            )
            is true;
        if (taken)
            _renewing = Task.Factory.StartNew(Renew, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        return taken;
    }

    public async Task Await(string address, CancellationToken cancellation)
    {
        // While the store is away nobody can renew, so after that the holder gets a head start too.
        var notBefore = DateTime.UtcNow + HeadStart;
        for (; ; await Task.Delay(Renewal, cancellation))
        {
            try
            {
                Run(
                    "INSERT INTO sweep_standby VALUES (@campaign, @text, now()) ON CONFLICT (campaign, "
                        + "address) DO UPDATE SET seen = now()",
                    address
                );
                if (Run("SELECT expires > now() FROM sweep_lease WHERE campaign = @campaign") is true)
                    notBefore = DateTime.MinValue;
                else if (DateTime.UtcNow > notBefore && TryTake(evenIfUnexpired: false))
                    return;
            }
            catch (SweepException error) when (store.MayPass(error))
            {
                notBefore = DateTime.UtcNow + HeadStart / 3;
            }
        }
    }

    public string? ReadWorkers() =>
        Run($"SELECT workers FROM sweep_lease WHERE campaign = @campaign AND {IsHeld}") as string;

    public void Dispose()
    {
        _released.Cancel();
        _renewing?.Wait(TimeSpan.FromMilliseconds(300));
    }

    private void Renew()
    {
        const string mine = "WHERE campaign = @campaign AND holder = @holder RETURNING true";
        do
        {
            Attempt(() =>
            {
                if (Run($"UPDATE sweep_lease SET expires = now() + {Term}, workers = @text {mine}", Workers) is null)
                    _lost.Cancel();

                Standbys =
                    Run(
                        "SELECT array_agg(address) FROM sweep_standby WHERE campaign = @campaign AND seen > "
                            + $"now() - {Term}"
                    ) as string[]
                    ?? [];
            });
        } while (!Lost.IsCancellationRequested && !_released.Token.WaitHandle.WaitOne(Renewal));

        Attempt(() => Run($"UPDATE sweep_lease SET holder = NULL, expires = now() {mine}"));
    }

    private static void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (SweepException)
        {
            // The store is away. The lease runs out by itself, and the trigger keeps a former holder from writing.
        }
    }

    private object? Run(string sql, string text = "") =>
        store.Use(connection => connection.Run(sql, ("campaign", store.Campaign), ("holder", holder), ("text", text)));
}
