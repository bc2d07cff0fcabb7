using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Storage;

/// <summary>The first answer to a request with an idempotency key. <paramref name="Fingerprint"/> identifies the request.</summary>
public sealed record StoredReply(string Key, string Fingerprint, int Status, byte[] Body, long? Version = null, string? Location = null);

/// <summary>Answers kept for retries. The other stores write theirs in the transaction that makes the change.</summary>
public sealed class ReplyStore(Database database, TimeProvider time)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(24);

    public Task<StoredReply?> FindAsync(string key) => database.ReadAsync(sql => sql.FirstAsync(
        "SELECT fingerprint, status, body, version, location FROM replies WHERE idempotency_key = $1 AND expires_at > $2",
        row => new StoredReply(key, row.GetString(0), (int)row.GetInt64(1), row.GetFieldValue<byte[]>(2), row.NumberOrNull(3), row.OrNull<string>(4)),
        key,
        time.Stamp()));

    /// <summary>Returns false when the key is taken.</summary>
    public Task<bool> AddAsync(StoredReply reply) => database.WriteAsync(sql => AddAsync(sql, reply));

    /// <summary>Returns how many expired replies it deleted, up to <paramref name="most"/>.</summary>
    public Task<int> PruneAsync(int most) => database.WriteAsync(sql => sql.ExecuteAsync(
        "DELETE FROM replies WHERE expires_at <= $1 AND idempotency_key IN (SELECT idempotency_key FROM replies WHERE expires_at <= $1 LIMIT $2)",
        time.Stamp(),
        most));

    internal async Task<bool> AddAsync(Sql sql, StoredReply? reply) => reply is null || await sql.ExecuteAsync(
        """
        INSERT INTO replies (idempotency_key, fingerprint, expires_at, status, version, location, body) VALUES ($1, $2, $3, $4, $5, $6, $7)
        ON CONFLICT (idempotency_key) DO UPDATE SET fingerprint = excluded.fingerprint, expires_at = excluded.expires_at,
            status = excluded.status, version = excluded.version, location = excluded.location, body = excluded.body
        WHERE replies.expires_at <= $8
        """,
        reply.Key, reply.Fingerprint, time.Stamp(Lifetime), reply.Status, reply.Version, reply.Location, reply.Body, time.Stamp()) == 1;
}
