namespace FeasibilityService.Storage.Databases;

/// <summary>The tables, as the migrations that build them. A released migration is never edited; a change is a new one.</summary>
internal static class Schema
{
    // {bytes} and {key} stand for the two types that the databases spell differently.
    private static readonly Migration[] Migrations =
    [
        new("""
        CREATE TABLE definitions (hash TEXT PRIMARY KEY, unused_since BIGINT, json {bytes} NOT NULL);
        CREATE TABLE factories (id {key} PRIMARY KEY, revision BIGINT NOT NULL, hash TEXT NOT NULL REFERENCES definitions);
        CREATE INDEX factories_by_hash ON factories (hash);
        CREATE TABLE sessions (
            id {key} PRIMARY KEY, uid BIGINT NOT NULL UNIQUE, version BIGINT NOT NULL,
            factory_id {key} NOT NULL REFERENCES factories, revision BIGINT NOT NULL, hash TEXT NOT NULL REFERENCES definitions,
            use_reserve BOOLEAN NOT NULL, as_of BIGINT, log_weight BIGINT NOT NULL);
        CREATE INDEX sessions_by_factory ON sessions (factory_id);
        CREATE INDEX sessions_by_hash ON sessions (hash);
        CREATE TABLE session_log (
            uid BIGINT NOT NULL REFERENCES sessions (uid) ON DELETE CASCADE, version BIGINT NOT NULL, part BIGINT NOT NULL,
            is_snapshot BOOLEAN NOT NULL, orders {bytes} NOT NULL, PRIMARY KEY (uid, version, part));
        CREATE TABLE replies (
            idempotency_key TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, expires_at BIGINT NOT NULL,
            status BIGINT NOT NULL, version BIGINT, location TEXT, body {bytes} NOT NULL);
        CREATE INDEX replies_by_expiry ON replies (expires_at);
        CREATE TABLE allocations (
            id {key} PRIMARY KEY, status TEXT NOT NULL, stage TEXT, created_at BIGINT NOT NULL, finished_at BIGINT,
            attempts BIGINT NOT NULL, lease TEXT, lease_until BIGINT NOT NULL, request TEXT NOT NULL, result {bytes});
        CREATE INDEX allocations_by_end ON allocations (finished_at, created_at);
        CREATE TABLE allocation_inputs (
            id {key} PRIMARY KEY REFERENCES allocations ON DELETE CASCADE,
            hash TEXT NOT NULL REFERENCES definitions, orders {bytes} NOT NULL)
        """),
        new(JobsMigration.Script, JobsMigration.MoveAllocationsAsync),
    ];

    /// <summary>Runs in one transaction, while no other process can migrate. Returns whether there was anything to do.</summary>
    public static async Task<bool> MigrateAsync(Sql sql, string bytesType, string keyType)
    {
        var version = await VersionAsync(sql);
        if (version > Migrations.Length)
        {
            throw new StorageException(
                $"The database has schema version {version}, and this release knows only up to {Migrations.Length}. "
                + "Run the newer release that wrote it, or restore a backup from before the upgrade.");
        }

        if (version == Migrations.Length)
            return false;

        foreach (var migration in Migrations.Skip((int)version))
        {
            var script = migration.Script
                .Replace("{bytes}", bytesType, StringComparison.Ordinal)
                .Replace("{key}", keyType, StringComparison.Ordinal);
            foreach (var statement in script.Split(';'))
                await sql.ExecuteAsync(statement);
            if (migration.MoveData is { } move)
                await move(sql);
        }

        await sql.ExecuteAsync("CREATE TABLE IF NOT EXISTS schema_version (version BIGINT NOT NULL)");
        await sql.ExecuteAsync("DELETE FROM schema_version");
        await sql.ExecuteAsync("INSERT INTO schema_version VALUES ($1)", Migrations.Length);
        return true;
    }

    /// <summary>Only reads. PostgreSQL wants the right to create even for CREATE TABLE IF NOT EXISTS of a table that does.</summary>
    private static async Task<long> VersionAsync(Sql sql)
    {
        var exists = sql is SqliteLink
            ? "SELECT 1 FROM sqlite_master WHERE name = 'schema_version'"
            : "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'schema_version'";
        return await sql.FirstAsync(exists, _ => true)
            ? await sql.FirstAsync("SELECT version FROM schema_version", row => row.GetInt64(0))
            : 0;
    }

    /// <summary><paramref name="MoveData"/> follows the script, for what SQL alone cannot do.</summary>
    private sealed record Migration(string Script, Func<Sql, Task>? MoveData = null);
}
