using Akka.Persistence.Sql.Journal.Types;
using LinqToDB;
using LinqToDB.Async;
using LinqToDB.Data;

namespace SweepCluster.Engine.Storage;

/// <summary>
/// Akka's journal takes over half a second to open, most of it for loading and compiling its query library. The same
/// kind of query on an empty database in memory gets that done on a spare core, while the run is being prepared.
/// </summary>
internal static class JournalWarmUp
{
    public static async Task Run()
    {
        var options = new DataOptions().UseConnectionString(ProviderName.SQLiteMS, "Data Source=:memory:");
        await using var database = new DataConnection(options);
        database.Execute("CREATE TABLE JournalRow (PersistenceId TEXT, SequenceNumber INTEGER)");
        await database
            .GetTable<JournalRow>()
            .Where(row => row.PersistenceId == "")
            .Select(row => (long?)row.SequenceNumber)
            .MaxAsync();
    }
}
