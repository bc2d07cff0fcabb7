using System.Data.Common;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Storage;

/// <summary>The first answer to a request with an idempotency key. <paramref name="Fingerprint"/> identifies the request.</summary>
public sealed record StoredReply(string Key, string Fingerprint, int Status, byte[] Body, long? Version = null, string? Location = null);

/// <summary>Answers kept for retries. The other stores write theirs in the transaction that makes the change.</summary>
public sealed class ReplyStore(Database database, TimeProvider time)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(24);

    private const string Find = """
        SELECT idempotency_key, fingerprint, status, body, version, location FROM replies WHERE idempotency_key = $1 AND expires_at > $2
        """;

    // An expired key is free again, whether or not it has been pruned.
    private const string Add = """
        INSERT INTO replies (idempotency_key, fingerprint, expires_at, status, version, location, body) VALUES ($1, $2, $3, $4, $5, $6, $7)
        ON CONFLICT (idempotency_key) DO UPDATE SET fingerprint = excluded.fingerprint, expires_at = excluded.expires_at,
            status = excluded.status, version = excluded.version, location = excluded.location, body = excluded.body
        WHERE replies.expires_at <= $8 RETURNING 1
        """;

    public Task<StoredReply?> FindAsync(string key) => database.ReadAsync(sql => sql.FirstAsync(Find, Read, key, time.Stamp()));

    /// <summary>The replies of those keys that have one.</summary>
    public Task<List<StoredReply>> FindAllAsync(IEnumerable<string> keys) =>
        database.ReadAsync(sql => sql.QueryEachAsync(Find, Read, keys.Select(key => new object?[] { key, time.Stamp() })));

    /// <summary>Returns false when the key is taken.</summary>
    public Task<bool> AddAsync(StoredReply reply) => database.WriteAsync(sql => AddAsync(sql, reply));

    /// <summary>Returns how many expired replies it deleted, up to <paramref name="limit"/>.</summary>
    public Task<int> PruneAsync(int limit) => database.WriteAsync(sql => sql.ExecuteAsync(
        """
        DELETE FROM replies WHERE expires_at <= $1
            AND idempotency_key IN (SELECT idempotency_key FROM replies WHERE expires_at <= $1 LIMIT $2)
        """,
        time.Stamp(),
        limit));

    internal Task<bool> AddAsync(Sql sql, StoredReply? reply) => AddAllAsync(sql, reply is null ? [] : [reply]);

    /// <summary>Returns false when any key is taken. The caller then abandons the transaction, which may hold the others.</summary>
    internal async Task<bool> AddAllAsync(Sql sql, IReadOnlyCollection<StoredReply> all)
    {
        var (now, expiry) = (time.Stamp(), time.Stamp(Lifetime));
        var runs = all.Select(r => new object?[] { r.Key, r.Fingerprint, expiry, r.Status, r.Version, r.Location, r.Body, now });
        return (await sql.QueryEachAsync(Add, _ => true, runs)).Count == all.Count;
    }

    private static StoredReply Read(DbDataReader row) => new(
        row.GetString(0), row.GetString(1), (int)row.GetInt64(2), row.GetFieldValue<byte[]>(3), row.NumberOrNull(4), row.OrNull<string>(5));
}
