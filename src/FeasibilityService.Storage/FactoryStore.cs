using System.Data.Common;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Storage;

/// <summary>One revision of a factory. <paramref name="Hash"/> names its definition.</summary>
public sealed record FactoryRevision(string Id, long Number, string Hash);

public enum Deletion
{
    Deleted,
    NotFound,
    InUse,
}

/// <summary>Each factory's newest revision, and the definitions that factories, sessions and unfinished jobs rest on.</summary>
public sealed class FactoryStore(Database database, ReplyStore replies, TimeProvider time)
{
    private const string Unused = """
        NOT EXISTS (SELECT 1 FROM factories WHERE factories.hash = definitions.hash)
        AND NOT EXISTS (SELECT 1 FROM sessions WHERE sessions.hash = definitions.hash)
        AND NOT EXISTS (SELECT 1 FROM job_inputs WHERE job_inputs.hash = definitions.hash)
        """;

    private static readonly TimeSpan Grace = TimeSpan.FromHours(1);

    public Task<FactoryRevision?> FindAsync(string id) =>
        database.ReadAsync(sql => sql.FirstAsync("SELECT id, revision, hash FROM factories WHERE id = $1", Read, id));

    public Task<List<FactoryRevision>> ListAsync(string after, int limit) => database.ReadAsync(sql =>
        sql.QueryAsync("SELECT id, revision, hash FROM factories WHERE id > $1 ORDER BY id LIMIT $2", Read, after, limit));

    public Task<byte[]?> FindDefinitionAsync(string hash) => database.ReadAsync(sql =>
        sql.FirstAsync("SELECT json FROM definitions WHERE hash = $1", row => row.GetFieldValue<byte[]>(0), hash));

    /// <summary>Returns false, and stores nothing, when the id or the reply's key is taken.</summary>
    public Task<bool> CreateAsync(string id, StoredDefinition definition, StoredReply? reply) => database.WriteAsync(async sql =>
    {
        await KeepAsync(sql, definition);
        return (await InsertAsync(sql, id, definition) && await replies.AddAsync(sql, reply)) || sql.Abandon();
    });

    /// <summary>Creates the factory, or gives it a new revision if the definition differs.</summary>
    public Task<(long Revision, bool Created)> PutAsync(string id, StoredDefinition definition) => database.WriteAsync(async sql =>
    {
        await KeepAsync(sql, definition);

        // Goes round again only if another replica deletes the factory between the two statements.
        while (!await InsertAsync(sql, id, definition))
        {
            var revision = await sql.FirstAsync(
                """
                UPDATE factories SET revision = revision + CASE WHEN hash = $2 THEN 0 ELSE 1 END, hash = $2
                WHERE id = $1 RETURNING revision
                """,
                row => row.GetInt64(0),
                id,
                definition.Hash);
            if (revision > 0)
                return (revision, false);
        }

        return (1L, true);
    });

    public Task<Deletion> DeleteAsync(string id) => database.WriteAsync(async sql =>
    {
        const string Delete = "DELETE FROM factories WHERE id = $1 AND NOT EXISTS (SELECT 1 FROM sessions WHERE factory_id = $1)";
        if (await sql.ExecuteAsync(Delete, id) == 1)
            return Deletion.Deleted;
        return await sql.FirstAsync("SELECT 1 FROM factories WHERE id = $1", _ => true, id) ? Deletion.InUse : Deletion.NotFound;
    });

    /// <summary>
    /// Marks the definitions that nothing refers to, and deletes those that have stayed so for an hour: a request that has just
    /// read a revision may still be about to use it. Returns how many it deleted.
    /// </summary>
    public Task<int> PruneAsync() => database.WriteAsync(async sql =>
    {
        await sql.ExecuteAsync($"UPDATE definitions SET unused_since = NULL WHERE unused_since IS NOT NULL AND NOT ({Unused})");
        await sql.ExecuteAsync($"UPDATE definitions SET unused_since = $1 WHERE unused_since IS NULL AND {Unused}", time.Stamp());
        return await sql.ExecuteAsync($"DELETE FROM definitions WHERE unused_since <= $1 AND {Unused}", time.Stamp(-Grace));
    });

    private static FactoryRevision Read(DbDataReader row) => new(row.GetString(0), row.GetInt64(1), row.GetString(2));

    private static async Task<bool> InsertAsync(Sql sql, string id, StoredDefinition definition) => await sql.ExecuteAsync(
        "INSERT INTO factories (id, revision, hash) VALUES ($1, 1, $2) ON CONFLICT DO NOTHING", id, definition.Hash) == 1;

    private static Task<int> KeepAsync(Sql sql, StoredDefinition definition) => sql.ExecuteAsync(
        "INSERT INTO definitions (hash, json) VALUES ($1, $2) ON CONFLICT (hash) DO UPDATE SET unused_since = NULL",
        definition.Hash,
        definition.Json);
}
