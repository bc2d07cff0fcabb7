using Npgsql;

namespace FeasibilityService.Storage.Databases;

/// <summary>Keeps every answer back until all that it rests on has reached PostgreSQL's synchronous standby, if there is one.</summary>
/// <remarks>
/// <para>
/// A commit waits for the standby. If that wait is cancelled, or the server restarts, the commit becomes visible all the same, and a
/// failover would still lose it. Any replica may then read it, and nothing in its rows tells it from a safe one.
/// </para>
/// <para>
/// So each transaction that writes adds one to <c>commit_counts</c>, whose sum is the number of commits that a reader can see. The log
/// is replicated in order, so a commit that the standby confirms vouches for all that were visible to it, and this process remembers
/// their number. Visible commits only accumulate: a later reader that finds the same number has seen the same commits. One that finds
/// another number adds zero, which changes nothing for other readers, but is a write, whose commit waits for the standby.
/// </para>
/// <para>The cost is one statement in a round trip that is made anyway, and at most one small commit for a read.</para>
/// </remarks>
internal sealed class Replication
{
    /// <summary>The column in which <see cref="Check"/> returns its count. There is a row only if the commit will wait.</summary>
    public const string Column = "visible_commits";

    // The count is spread over slots so that commits seldom wait for each other. A server that is set to keep its warnings from
    // clients would hide that a wait was cancelled.
    private const string Statement = $"""
        WITH seen AS (
            SELECT CAST(coalesce(sum(commits), 0) AS BIGINT) AS others, CAST(txid_current_if_assigned() IS NOT NULL AS INT) AS own
            FROM commit_counts)
        INSERT INTO commit_counts (slot, commits) SELECT pg_backend_pid() % 256, own FROM seen
        WHERE current_setting('synchronous_standby_names') <> '' AND (own = 1 OR others <> $1)
        ON CONFLICT (slot) DO UPDATE SET commits = commit_counts.commits + excluded.commits
        RETURNING (SELECT others + own FROM seen) AS {Column}, set_config('client_min_messages', 'warning', true)
        """;

    private long _confirmed;

    /// <summary>SQLite has no such table. It is looked for first, because even IF NOT EXISTS needs the privilege to create.</summary>
    public static async Task CreateTableAsync(Sql sql)
    {
        if (await sql.FirstAsync("SELECT to_regclass('commit_counts') IS NULL", row => row.GetBoolean(0)))
            await sql.ExecuteAsync("CREATE TABLE commit_counts (slot INT PRIMARY KEY, commits BIGINT NOT NULL)");
    }

    /// <summary>PostgreSQL reports such a commit as a success, with this warning. Its text depends on the server's language.</summary>
    public static bool IsCancelledWait(PostgresNotice notice) => notice is { InvariantSeverity: "WARNING", Routine: "SyncRepWaitForLSN" };

    /// <summary>The last statement of a transaction. A server that takes no writes refuses it, so nothing stale is read there.</summary>
    public NpgsqlBatchCommand Check() => new(Statement) { Parameters = { new NpgsqlParameter { Value = Volatile.Read(ref _confirmed) } } };

    /// <summary>Takes the count of a transaction that has committed. One that arrives out of turn only costs a needless wait.</summary>
    public void Confirm(long commits) => Volatile.Write(ref _confirmed, commits);
}
