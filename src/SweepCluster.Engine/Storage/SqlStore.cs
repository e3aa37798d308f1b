using System.Data.Common;
using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;

namespace SweepCluster.Engine.Storage;

/// <summary>Where one campaign's journal is kept. Anyone may read it; a run claims it first.</summary>
internal abstract class SqlStore : IDisposable
{
    /// <summary>Raised when the tables or store.proto change in a way that an older release could misread.</summary>
    public const int Format = 1;

    /// <summary>For messages. It holds no secret.</summary>
    public abstract string Name { get; }

    /// <summary>The campaign's persistence id.</summary>
    public abstract string Campaign { get; }

    /// <summary>The settings that Akka's journal and snapshot store need, in HOCON.</summary>
    public abstract string Connection { get; }

    /// <summary>Cancelled if another coordinator takes the store from this one.</summary>
    public virtual CancellationToken Lost => CancellationToken.None;

    /// <summary>The addresses of the coordinators that wait to take over.</summary>
    public virtual string[] Standbys => [];

    /// <summary>Becomes the store's one writer, and makes the store if there is none.</summary>
    public abstract void Claim();

    /// <summary>The workers of the run that holds the store; null if no run does.</summary>
    public WorkerStatus[]? ReadWorkers()
    {
        try
        {
            return ReadWorkersJson() is { } json
                ? JsonSerializer.Deserialize(json, StoreJson.Default.WorkerStatusArray)
                : null;
        }
        catch (JsonException)
        {
            return [];
        }
    }

    /// <summary>Leaves word of the workers for `status`. It is no part of the results, and may be lost.</summary>
    public void PostWorkers(WorkerStatus[] workers) =>
        WriteWorkersJson(JsonSerializer.Serialize(workers, StoreJson.Default.WorkerStatusArray));

    public T Use<T>(Func<DbConnection, T> work)
    {
        try
        {
            using var connection = Connect();
            connection.Open();
            return work(connection);
        }
        catch (Exception error) when (error is DbException or InvalidDataException or IOException or TimeoutException)
        {
            throw Explain(error);
        }
    }

    /// <summary>A failure, worded for the user.</summary>
    public SweepException Explain(Exception error) =>
        Causes(error)
            .Select(cause =>
                cause switch
                {
                    SweepException known => known,
                    InvalidDataException or InvalidProtocolBufferException => Damaged(cause.Message, error),
                    _ => Diagnose(cause),
                }
            )
            .FirstOrDefault(explained => explained is not null)
        ?? new SweepException($"{Name}: {error.GetBaseException().Message}", error);

    /// <summary>Whether trying again later might help.</summary>
    public virtual bool MayPass(Exception error) => false;

    /// <summary>A transaction that sees the store as it was at one moment.</summary>
    public abstract DbTransaction BeginReading(DbConnection connection);

    public abstract void Dispose();

    protected abstract DbConnection Connect();

    /// <summary>Null unless the error is this database's own.</summary>
    protected abstract SweepException? Diagnose(Exception error);

    protected abstract string? ReadWorkersJson();

    protected abstract void WriteWorkersJson(string json);

    protected static IEnumerable<Exception> Causes(Exception? error)
    {
        for (; error is not null; error = error.InnerException)
            yield return error;
    }

    protected SweepException Damaged(string how, Exception? cause = null) =>
        new(
            $"{Name} is damaged ({how}). It was left as it is: restore a copy, or move it away to start afresh.",
            cause
        );

    protected void RequireFormat(long format)
    {
        if (format > Format)
            throw new SweepException(
                $"{Name} has format {format}, from a newer release; this one reads format {Format}. "
                    + "Upgrade SweepCluster to open it."
            );
        if (format < 1)
            throw Damaged("it has no format version");
    }
}

[JsonSerializable(typeof(WorkerStatus[]))]
internal sealed partial class StoreJson : JsonSerializerContext;
