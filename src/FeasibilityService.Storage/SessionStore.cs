using System.Data.Common;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Storage;

/// <summary>
/// A session without its orders. <paramref name="Uid"/> tells it from an earlier session of the same id.
/// <paramref name="LogWeight"/> measures what loading it costs.
/// </summary>
public sealed record SessionHeader(
    string Id, long Uid, long Version, FactoryRevision Factory, bool UseReserve, DateOnly? AsOf, long LogWeight);

/// <summary>Blocks of orders. A snapshot holds all of a session's orders, and replaces what came before it.</summary>
public sealed record OrderLog(IReadOnlyList<byte[]> Blocks, bool IsSnapshot);

/// <summary>A session at one moment, with its factory's newest revision and the orders that the reader has not seen.</summary>
public sealed record StoredSession(SessionHeader Header, FactoryRevision Newest, OrderLog Log);

/// <summary>
/// What a batch of requests did to the session <paramref name="Before"/>, while <paramref name="Newest"/> was its factory's
/// newest revision. <paramref name="After"/> is null if they deleted it; <paramref name="Log"/> is null if they changed nothing.
/// </summary>
public sealed record SessionCommit(
    SessionHeader Before, FactoryRevision Newest, SessionHeader? After, OrderLog? Log, IReadOnlyCollection<StoredReply> Replies);

/// <summary>Sessions, each a header and a log of its orders. The version in the header decides between replicas.</summary>
public sealed class SessionStore(Database database, ReplyStore replies)
{
    public Task<List<string>> ListAsync(string after, int limit) => database.ReadAsync(sql =>
        sql.QueryAsync("SELECT id FROM sessions WHERE id > $1 ORDER BY id LIMIT $2", row => row.GetString(0), after, limit));

    /// <summary>
    /// Reads the log after <paramref name="known"/>, or all of it if that is null or another session. One statement, so one moment.
    /// </summary>
    public Task<StoredSession?> ReadAsync(string id, SessionHeader? known) => database.ReadAsync(async sql =>
    {
        StoredSession? first = null;
        var blocks = await sql.QueryAsync(
            """
            SELECT s.uid, s.version, s.factory_id, s.revision, s.hash, s.use_reserve, s.as_of, s.log_weight,
                f.revision, f.hash, l.is_snapshot, l.orders
            FROM sessions s JOIN factories f ON f.id = s.factory_id
            LEFT JOIN session_log l ON l.uid = s.uid AND l.version > CASE WHEN s.uid = $2 AND s.version >= $3 THEN $3 ELSE -1 END
            WHERE s.id = $1 ORDER BY l.version, l.part
            """,
            row =>
            {
                first ??= Read(id, row);
                return row.OrNull<byte[]>(11);
            },
            id,
            known?.Uid ?? 0L,
            known?.Version ?? -1L);
        return first is null ? null : first with { Log = first.Log with { Blocks = [.. blocks.OfType<byte[]>()] } };
    });

    /// <summary>Returns false, and stores nothing, when the id or the reply's key is taken or the factory is gone.</summary>
    public Task<bool> CreateAsync(SessionHeader header, IReadOnlyList<byte[]> snapshot, StoredReply? reply) =>
        database.WriteAsync(async sql =>
        {
            var inserted = await sql.ExecuteAsync(
                """
                INSERT INTO sessions (id, uid, version, factory_id, revision, hash, use_reserve, as_of, log_weight)
                SELECT $1, $2, $3, id, $5, $6, $7, CAST($8 AS BIGINT), $9 FROM factories WHERE id = $4 ON CONFLICT DO NOTHING
                """,
                header.Id, header.Uid, header.Version, header.Factory.Id, header.Factory.Number, header.Factory.Hash,
                header.UseReserve, header.AsOf?.DayNumber, header.LogWeight);
            if (inserted == 0 || !await replies.AddAsync(sql, reply))
                return sql.Abandon();

            await AppendAsync(sql, header, new OrderLog(snapshot, IsSnapshot: true));
            return true;
        });

    /// <summary>
    /// Stores the changes and their replies together. Returns false, and stores nothing, when the session or its factory has
    /// moved on or a key is taken: the requests have to be decided again.
    /// </summary>
    public Task<bool> CommitAsync(SessionCommit commit) => database.WriteAsync(async sql =>
    {
        if (await AdvanceAsync(sql, commit) == 0 || !await replies.AddAllAsync(sql, commit.Replies))
            return sql.Abandon();

        if (commit is { After: { } after, Log: { } log })
            await AppendAsync(sql, after, log);
        return true;
    });

    private static Task<int> AdvanceAsync(Sql sql, SessionCommit commit)
    {
        const string Unchanged = "uid = $1 AND version = $2 AND $3 = (SELECT revision FROM factories f WHERE f.id = sessions.factory_id)";
        var (before, newest, after, log, _) = commit;
        object?[] expected = [before.Uid, before.Version, newest.Number];
        if (after is null)
            return sql.ExecuteAsync($"DELETE FROM sessions WHERE {Unchanged}", expected);

        // Only a rebase, which writes a snapshot, changes the rest. Leaving it alone spares the indexes.
        object?[] advanced = [.. expected, after.Version, after.LogWeight];
        if (log is not { IsSnapshot: true })
            return sql.ExecuteAsync($"UPDATE sessions SET version = $4, log_weight = $5 WHERE {Unchanged}", advanced);

        return sql.ExecuteAsync(
            $"UPDATE sessions SET version = $4, log_weight = $5, revision = $6, hash = $7, use_reserve = $8, as_of = $9 WHERE {Unchanged}",
            [.. advanced, after.Factory.Number, after.Factory.Hash, after.UseReserve, after.AsOf?.DayNumber]);
    }

    private static async Task AppendAsync(Sql sql, SessionHeader header, OrderLog log)
    {
        if (log.IsSnapshot)
            await sql.ExecuteAsync("DELETE FROM session_log WHERE uid = $1", header.Uid);
        foreach (var (part, block) in log.Blocks.Index())
        {
            await sql.ExecuteAsync(
                "INSERT INTO session_log (uid, version, part, is_snapshot, orders) VALUES ($1, $2, $3, $4, $5)",
                header.Uid, header.Version, part, log.IsSnapshot, block);
        }
    }

    private static StoredSession Read(string id, DbDataReader row)
    {
        var factory = new FactoryRevision(row.GetString(2), row.GetInt64(3), row.GetString(4));
        DateOnly? asOf = row.NumberOrNull(6) is { } day ? DateOnly.FromDayNumber((int)day) : null;
        return new StoredSession(
            new SessionHeader(id, row.GetInt64(0), row.GetInt64(1), factory, row.GetBoolean(5), asOf, row.GetInt64(7)),
            new FactoryRevision(factory.Id, row.GetInt64(8), row.GetString(9)),
            new OrderLog([], IsSnapshot: !row.IsDBNull(10) && row.GetBoolean(10)));
    }
}
