using System.Data.Common;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Storage;

/// <summary>The one queue for jobs of every kind, and their results.</summary>
public sealed class JobStore(Database database, ReplyStore replies, TimeProvider time)
{
    private const string Named = "kind = $1 AND id = $2";

    /// <summary>Returns false, and stores nothing, when the queue is full or the id or the reply's key is taken.</summary>
    public Task<bool> EnqueueAsync(JobKey key, StoredJobRequest request, JobInput input, int maxUnfinished, StoredReply? reply) =>
        database.WriteAsync(async sql =>
        {
            var inserted = await sql.ExecuteAsync(
                """
                INSERT INTO jobs (kind, id, status, created_at, attempts, lease_until, request) SELECT $1, $2, 'Queued', $3, 0, 0, $4
                WHERE (SELECT count(*) FROM jobs WHERE finished_at IS NULL) < $5 ON CONFLICT DO NOTHING
                """,
                key.Kind, key.Id, time.Stamp(), request.ToJson(), maxUnfinished);
            if (inserted == 0 || !await replies.AddAsync(sql, reply))
                return sql.Abandon();

            await sql.ExecuteAsync(
                "INSERT INTO job_inputs (kind, id, hash, orders) VALUES ($1, $2, $3, $4)", key.Kind, key.Id, input.Hash, input.Orders);
            return true;
        });

    public Task<StoredJob?> FindAsync(JobKey key, JobParts parts) =>
        database.ReadAsync(sql => sql.FirstAsync($"{Select(parts)} WHERE {Named}", Read, key.Kind, key.Id));

    /// <summary>Without results.</summary>
    public Task<List<StoredJob>> ListAsync(string kind, string after, int limit) => database.ReadAsync(sql =>
        sql.QueryAsync($"{Select(JobParts.None)} WHERE kind = $1 AND id > $2 ORDER BY id LIMIT $3", Read, kind, after, limit));

    /// <summary>Leases the oldest job that is waiting, or whose lease has lapsed. Null when there is none.</summary>
    public async Task<JobLease?> ClaimAsync(TimeSpan term)
    {
        // Reading first keeps an idle worker from writing.
        const string Oldest = "SELECT kind, id FROM jobs WHERE finished_at IS NULL AND lease_until <= $1 ORDER BY created_at, id LIMIT 1";
        while (await database.ReadAsync(sql => sql.QueryAsync(Oldest, ReadKey, time.Stamp())) is [var key])
        {
            if (await database.WriteAsync(sql => LeaseAsync(sql, key, term)) is { } lease)
                return lease;
        }

        return null;
    }

    /// <summary>Returns false when the job has been cancelled, deleted or taken over.</summary>
    public Task<bool> RenewAsync(JobLease lease, TimeSpan term, byte[]? progress) => database.WriteAsync(async sql =>
        await sql.ExecuteAsync(
            $"UPDATE jobs SET lease_until = $4, progress = $5 WHERE {Named} AND lease = $3",
            lease.Key.Kind, lease.Key.Id, lease.Token, time.Stamp(term), progress) == 1);

    /// <summary>Puts the job back in the queue, without counting the attempt.</summary>
    public Task ReleaseAsync(JobLease lease) => database.WriteAsync(sql => sql.ExecuteAsync(
        $"""
        UPDATE jobs SET status = 'Queued', progress = NULL, lease = NULL, lease_until = 0, attempts = attempts - 1
        WHERE {Named} AND lease = $3
        """,
        lease.Key.Kind, lease.Key.Id, lease.Token));

    /// <summary>For a process that has the database to itself: whoever held a lease before it started is gone.</summary>
    public Task ExpireLeasesAsync() =>
        database.WriteAsync(sql => sql.ExecuteAsync("UPDATE jobs SET lease_until = 0 WHERE finished_at IS NULL"));

    /// <summary>Returns false, and stores nothing, when the lease is no longer held.</summary>
    public Task<bool> FinishAsync(JobLease lease, JobResult result) => EndAsync(lease.Key, lease.Token, result);

    /// <summary>Returns false when there is no such unfinished job.</summary>
    public Task<bool> CancelAsync(JobKey key) => EndAsync(key, null, new JobResult(JobStatus.Cancelled));

    public Task<bool> DeleteAsync(JobKey key) =>
        database.WriteAsync(async sql => await sql.ExecuteAsync($"DELETE FROM jobs WHERE {Named}", key.Kind, key.Id) == 1);

    /// <summary>Deletes finished jobs older than <paramref name="age"/> or beyond the newest <paramref name="keep"/>.</summary>
    public Task<int> PruneAsync(TimeSpan age, int keep) => database.WriteAsync(sql => sql.ExecuteAsync(
        """
        DELETE FROM jobs WHERE finished_at <= $1 OR (finished_at, kind, id) <= (
            SELECT finished_at, kind, id FROM jobs WHERE finished_at IS NOT NULL
            ORDER BY finished_at DESC, kind DESC, id DESC LIMIT 1 OFFSET $2)
        """,
        time.Stamp(-age),
        keep));

    private static string Select(JobParts parts)
    {
        var result = parts switch
        {
            JobParts.None => "NULL, NULL, NULL",
            JobParts.Summary => "error, summary, NULL",
            _ => "error, summary, details",
        };
        return $"SELECT kind, id, request, created_at, finished_at, progress, status, {result} FROM jobs";
    }

    private static JobKey ReadKey(DbDataReader row) => new(row.GetString(0), row.GetString(1));

    private static StoredJob Read(DbDataReader row) => new(
        ReadKey(row),
        StoredJobRequest.Parse(row.GetString(2)),
        DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)),
        row.NumberOrNull(4) is { } finished ? DateTimeOffset.FromUnixTimeMilliseconds(finished) : null,
        row.OrNull<byte[]>(5),
        new JobResult(Enum.Parse<JobStatus>(row.GetString(6)), row.OrNull<string>(7), row.OrNull<byte[]>(8), row.OrNull<byte[]>(9)));

    private async Task<JobLease?> LeaseAsync(Sql sql, JobKey key, TimeSpan term)
    {
        var token = Guid.NewGuid().ToString("N");
        var (attempt, request) = await sql.FirstAsync(
            $"""
            UPDATE jobs SET status = 'Running', lease = $3, lease_until = $4, attempts = attempts + 1
            WHERE {Named} AND finished_at IS NULL AND lease_until <= $5 RETURNING attempts, request
            """,
            row => ((int)row.GetInt64(0), row.GetString(1)),
            key.Kind, key.Id, token, time.Stamp(term), time.Stamp());
        if (attempt == 0)
            return null;

        var input = await sql.FirstAsync(
            $"SELECT hash, orders FROM job_inputs WHERE {Named}",
            row => new JobInput(row.GetString(0), row.GetFieldValue<byte[]>(1)),
            key.Kind, key.Id);
        return new JobLease(key, token, attempt, StoredJobRequest.Parse(request), input!);
    }

    private Task<bool> EndAsync(JobKey key, string? token, JobResult result) => database.WriteAsync(async sql =>
        await sql.ExecuteAsync(
            $"""
            UPDATE jobs SET status = $4, error = $5, summary = $6, details = $7, finished_at = $8, progress = NULL, lease = NULL
            WHERE {Named} AND finished_at IS NULL AND (CAST($3 AS TEXT) IS NULL OR lease = $3)
            """,
            key.Kind, key.Id, token, result.Status.ToString(), result.Error, result.Summary, result.Details, time.Stamp()) == 1
        && await sql.ExecuteAsync($"DELETE FROM job_inputs WHERE {Named}", key.Kind, key.Id) == 1);
}
