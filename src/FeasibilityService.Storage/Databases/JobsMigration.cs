using System.Text;
using System.Text.Json;

namespace FeasibilityService.Storage.Databases;

/// <summary>Schema 2: allocations become jobs of the kind "allocation", and each result is split into its parts.</summary>
internal static class JobsMigration
{
    // The long lists come last in a row, so that SQLite reads the rest without walking through them.
    public const string Script = """
        CREATE TABLE jobs (
            kind {key} NOT NULL, id {key} NOT NULL, status TEXT NOT NULL, created_at BIGINT NOT NULL, finished_at BIGINT,
            attempts BIGINT NOT NULL, lease TEXT, lease_until BIGINT NOT NULL, request TEXT NOT NULL,
            progress {bytes}, error TEXT, summary {bytes}, details {bytes}, PRIMARY KEY (kind, id));
        CREATE INDEX jobs_by_end ON jobs (finished_at, created_at);
        CREATE TABLE job_inputs (
            kind {key} NOT NULL, id {key} NOT NULL, hash TEXT NOT NULL REFERENCES definitions, orders {bytes} NOT NULL,
            PRIMARY KEY (kind, id), FOREIGN KEY (kind, id) REFERENCES jobs ON DELETE CASCADE)
        """;

    public static async Task MoveAllocationsAsync(Sql sql)
    {
        // A replica of the old release must not add an allocation between the copy and the drop.
        if (sql is not SqliteLink)
            await sql.ExecuteAsync("LOCK TABLE allocations, allocation_inputs");
        await sql.ExecuteAsync(
            """
            INSERT INTO jobs (kind, id, status, created_at, finished_at, attempts, lease, lease_until, request)
            SELECT 'allocation', id, status, created_at, finished_at, attempts, lease, lease_until, request FROM allocations
            """);
        await sql.ExecuteAsync("INSERT INTO job_inputs SELECT 'allocation', id, hash, orders FROM allocation_inputs");

        // One at a time, because a result may be a hundred megabytes.
        var allocations = await sql.QueryAsync("SELECT id, stage FROM allocations", row => (row.GetString(0), row.OrNull<string>(1)));
        foreach (var (id, stage) in allocations)
        {
            var result = await sql.FirstAsync("SELECT result FROM allocations WHERE id = $1", row => row.OrNull<byte[]>(0), id);
            var (error, summary, details) = result is null ? default : Split(result);
            var progress = stage is null ? null : Encoding.UTF8.GetBytes($$"""{"stage":"{{stage.ToLowerInvariant()}}"}""");
            await sql.ExecuteAsync(
                "UPDATE jobs SET progress = $2, error = $3, summary = $4, details = $5 WHERE kind = 'allocation' AND id = $1",
                id, progress, error, summary, details);
            (sql as SqliteLink)?.Unbind();
        }

        await sql.ExecuteAsync("DROP TABLE allocation_inputs");
        await sql.ExecuteAsync("DROP TABLE allocations");
    }

    /// <summary>Schema 1 stored a whole answer, in which the members that describe the job itself were blank.</summary>
    private static (string? Error, byte[]? Summary, byte[]? Details) Split(byte[] result)
    {
        string? error = null;
        var summary = new List<Range>();
        var details = new List<Range>();
        var reader = new Utf8JsonReader(result);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var start = (int)reader.TokenStartIndex;
            var name = reader.GetString();
            reader.Skip();
            var member = start..(int)reader.BytesConsumed;
            if (name is "error")
                error = reader.GetString();
            else if (name is "assignments" or "unplaced" or "machines")
                details.Add(member);
            else if (name is not ("id" or "status" or "factoryId" or "factoryRevision"))
                summary.Add(member);
        }

        return (error, ObjectOf(result, summary), ObjectOf(result, details));
    }

    private static byte[]? ObjectOf(byte[] json, List<Range> members)
    {
        if (members.Count == 0)
            return null;

        var joined = new byte[1 + members.Sum(member => 1 + json.AsSpan(member).Length)];
        using var stream = new MemoryStream(joined);
        foreach (var member in members)
        {
            stream.Write(stream.Position == 0 ? "{"u8 : ","u8);
            stream.Write(json.AsSpan(member));
        }

        stream.Write("}"u8);
        return joined;
    }
}
