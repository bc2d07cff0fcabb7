using System.Data.Common;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Storage;

/// <summary>Where an allocation stands. All but the first two are final.</summary>
public enum AllocationStatus
{
    Queued,
    Running,
    Succeeded,
    Infeasible,
    Failed,
    Cancelled,
}

/// <summary>An allocation. <paramref name="Request"/> and <paramref name="Result"/> are JSON that the store does not look into.</summary>
public sealed record StoredAllocation(
    string Id,
    AllocationStatus Status,
    string? Stage,
    DateTimeOffset CreatedAt,
    DateTimeOffset? FinishedAt,
    string Request,
    byte[]? Result);

/// <summary>The plan as it was when the allocation was asked for: the factory's definition and one block of orders.</summary>
public sealed record AllocationInput(string Hash, byte[] Orders);

/// <summary>The right to run an allocation. It lapses unless renewed, and another worker then takes over.</summary>
public sealed record AllocationLease(string Id, string Token, int Attempt, string Request, AllocationInput Input);

/// <summary>The queue of allocations, and their results.</summary>
public sealed class AllocationStore(Database database, ReplyStore replies, TimeProvider time)
{
    private const string Columns = "id, status, stage, created_at, finished_at, request";
    private const string Claimable = "finished_at IS NULL AND lease_until <= $1";

    /// <summary>Returns false, and stores nothing, when the queue is full or the id or the reply's key is taken.</summary>
    public Task<bool> EnqueueAsync(string id, string request, AllocationInput input, int mostUnfinished, StoredReply? reply) =>
        database.WriteAsync(async sql =>
        {
            var inserted = await sql.ExecuteAsync(
                """
                INSERT INTO allocations (id, status, created_at, attempts, lease_until, request) SELECT $1, 'Queued', $2, 0, 0, $3
                WHERE (SELECT count(*) FROM allocations WHERE finished_at IS NULL) < $4 ON CONFLICT DO NOTHING
                """,
                id, time.Stamp(), request, mostUnfinished);
            if (inserted == 0 || !await replies.AddAsync(sql, reply))
                return sql.Abandon();

            await sql.ExecuteAsync("INSERT INTO allocation_inputs (id, hash, orders) VALUES ($1, $2, $3)", id, input.Hash, input.Orders);
            return true;
        });

    public Task<StoredAllocation?> FindAsync(string id) => database.ReadAsync(sql => sql.FirstAsync(
        $"SELECT {Columns}, result FROM allocations WHERE id = $1", row => Read(row) with { Result = row.OrNull<byte[]>(6) }, id));

    /// <summary>Without results.</summary>
    public Task<List<StoredAllocation>> ListAsync(string after, int limit) => database.ReadAsync(sql =>
        sql.QueryAsync($"SELECT {Columns} FROM allocations WHERE id > $1 ORDER BY id LIMIT $2", Read, after, limit));

    /// <summary>Leases the oldest allocation that is waiting, or whose lease has lapsed. Null when there is none.</summary>
    public async Task<AllocationLease?> ClaimAsync(TimeSpan term)
    {
        // Reading first keeps an idle worker from writing.
        const string Oldest = $"SELECT id FROM allocations WHERE {Claimable} ORDER BY created_at, id LIMIT 1";
        while (await database.ReadAsync(sql => sql.FirstAsync(Oldest, row => row.GetString(0), time.Stamp())) is { } id)
        {
            if (await database.WriteAsync(sql => LeaseAsync(sql, id, term)) is { } lease)
                return lease;
        }

        return null;
    }

    /// <summary>Returns false when the allocation has been cancelled, deleted or taken over.</summary>
    public Task<bool> RenewAsync(AllocationLease lease, TimeSpan term, string? stage) => database.WriteAsync(async sql =>
        await sql.ExecuteAsync(
            "UPDATE allocations SET lease_until = $3, stage = $4 WHERE id = $1 AND lease = $2",
            lease.Id, lease.Token, time.Stamp(term), stage) == 1);

    /// <summary>Puts the allocation back in the queue, without counting the attempt.</summary>
    public Task ReleaseAsync(AllocationLease lease) => database.WriteAsync(sql => sql.ExecuteAsync(
        """
        UPDATE allocations SET status = 'Queued', stage = NULL, lease = NULL, lease_until = 0, attempts = attempts - 1
        WHERE id = $1 AND lease = $2
        """,
        lease.Id,
        lease.Token));

    /// <summary>For a process that has the database to itself: whoever held a lease before it started is gone.</summary>
    public Task ExpireLeasesAsync() =>
        database.WriteAsync(sql => sql.ExecuteAsync("UPDATE allocations SET lease_until = 0 WHERE finished_at IS NULL"));

    /// <summary>Returns false, and stores nothing, when the lease is no longer held.</summary>
    public Task<bool> FinishAsync(AllocationLease lease, AllocationStatus status, byte[] result) =>
        EndAsync(lease.Id, lease.Token, status, result);

    /// <summary>Returns false when there is no such unfinished allocation.</summary>
    public Task<bool> CancelAsync(string id) => EndAsync(id, null, AllocationStatus.Cancelled, null);

    public Task<bool> DeleteAsync(string id) =>
        database.WriteAsync(async sql => await sql.ExecuteAsync("DELETE FROM allocations WHERE id = $1", id) == 1);

    /// <summary>Deletes finished allocations older than <paramref name="age"/> or beyond the newest <paramref name="keep"/>.</summary>
    public Task<int> PruneAsync(TimeSpan age, int keep) => database.WriteAsync(sql => sql.ExecuteAsync(
        """
        DELETE FROM allocations WHERE finished_at <= $1 OR (finished_at, id) <= (
            SELECT finished_at, id FROM allocations WHERE finished_at IS NOT NULL ORDER BY finished_at DESC, id DESC LIMIT 1 OFFSET $2)
        """,
        time.Stamp(-age),
        keep));

    private static StoredAllocation Read(DbDataReader row) => new(
        row.GetString(0),
        Enum.Parse<AllocationStatus>(row.GetString(1)),
        row.OrNull<string>(2),
        DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)),
        row.NumberOrNull(4) is { } finished ? DateTimeOffset.FromUnixTimeMilliseconds(finished) : null,
        row.GetString(5),
        null);

    private async Task<AllocationLease?> LeaseAsync(Sql sql, string id, TimeSpan term)
    {
        var token = Guid.NewGuid().ToString("N");
        var (attempt, request) = await sql.FirstAsync(
            $"""
            UPDATE allocations SET status = 'Running', lease = $3, lease_until = $4, attempts = attempts + 1
            WHERE id = $2 AND {Claimable} RETURNING attempts, request
            """,
            row => ((int)row.GetInt64(0), row.GetString(1)),
            time.Stamp(), id, token, time.Stamp(term));
        return attempt == 0 ? null : await sql.FirstAsync(
            "SELECT hash, orders FROM allocation_inputs WHERE id = $1",
            row => new AllocationLease(id, token, attempt, request, new AllocationInput(row.GetString(0), row.GetFieldValue<byte[]>(1))),
            id);
    }

    private Task<bool> EndAsync(string id, string? token, AllocationStatus status, byte[]? result) => database.WriteAsync(async sql =>
        await sql.ExecuteAsync(
            """
            UPDATE allocations SET status = $3, result = $4, finished_at = $5, stage = NULL, lease = NULL
            WHERE id = $1 AND finished_at IS NULL AND (CAST($2 AS TEXT) IS NULL OR lease = $2)
            """,
            id, token, status.ToString(), result, time.Stamp()) == 1
        && await sql.ExecuteAsync("DELETE FROM allocation_inputs WHERE id = $1", id) == 1);
}
