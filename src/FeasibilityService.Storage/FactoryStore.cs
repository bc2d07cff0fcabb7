using System.Data.Common;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Storage;

/// <summary>One revision of a factory. <paramref name="Hash"/> names its definition.</summary>
public sealed record FactoryRevision(string Id, long Number, string Hash)
{
    /// <summary>The number once this definition is stored. Equal content keeps it.</summary>
    public long NumberWith(StoredDefinition definition) => definition.Hash == Hash ? Number : Number + 1;
}

public enum Deletion
{
    Deleted,

    /// <summary>The factory has another revision by now, or is gone.</summary>
    Outdated,
    InUse,
}

/// <summary>Each factory's newest revision, and the definitions that factories, sessions and unfinished jobs rest on.</summary>
public sealed class FactoryStore(Database database, ReplyStore replies, TimeProvider time)
{
    private const string IsCurrent = "id = $1 AND revision = $2 AND hash = $3";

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
        var inserted = await sql.ExecuteAsync(
            "INSERT INTO factories (id, revision, hash) VALUES ($1, 1, $2) ON CONFLICT DO NOTHING", id, definition.Hash);
        return (inserted == 1 && await replies.AddAsync(sql, reply)) || sql.Abandon();
    });

    /// <summary>Returns false, and stores nothing, when <paramref name="current"/> is no longer so, or the reply's key is taken.</summary>
    public Task<bool> ReplaceAsync(FactoryRevision current, StoredDefinition definition, StoredReply? reply) =>
        database.WriteAsync(async sql =>
        {
            await KeepAsync(sql, definition);
            var replaced = await sql.ExecuteAsync(
                $"UPDATE factories SET revision = $4, hash = $5 WHERE {IsCurrent}",
                current.Id, current.Number, current.Hash, current.NumberWith(definition), definition.Hash);
            return (replaced == 1 && await replies.AddAsync(sql, reply)) || sql.Abandon();
        });

    public Task<Deletion> DeleteAsync(FactoryRevision current) => database.WriteAsync(async sql =>
    {
        object[] named = [current.Id, current.Number, current.Hash];
        const string Delete = $"DELETE FROM factories WHERE {IsCurrent} AND NOT EXISTS (SELECT 1 FROM sessions WHERE factory_id = $1)";
        if (await sql.ExecuteAsync(Delete, named) == 1)
            return Deletion.Deleted;
        return await sql.FirstAsync($"SELECT 1 FROM factories WHERE {IsCurrent}", _ => true, named) ? Deletion.InUse : Deletion.Outdated;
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

    private static Task<int> KeepAsync(Sql sql, StoredDefinition definition) => sql.ExecuteAsync(
        "INSERT INTO definitions (hash, json) VALUES ($1, $2) ON CONFLICT (hash) DO UPDATE SET unused_since = NULL",
        definition.Hash,
        definition.Json);
}
