using FeasibilityService.Storage.Databases;
using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class DatabaseTests(PostgresServer postgres) : StoreTest(postgres)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task What_was_written_is_there_after_opening_again(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await Factories.PutAsync("f", Definition("first"));
        await CloseAsync();

        await OpenAsync(kind);

        Assert.Equal(new FactoryRevision("f", 1, Definition("first").Hash), await Factories.FindAsync("f"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_newer_schema_is_refused(DatabaseKind kind)
    {
        await OpenAsync(kind);
        await Database.WriteAsync(sql => sql.ExecuteAsync("UPDATE schema_version SET version = 99"));
        await CloseAsync();

        var refusal = await Assert.ThrowsAsync<StorageException>(() => OpenAsync(kind));

        Assert.Contains("schema version 99", refusal.Message);
        Assert.Contains("Run the newer release", refusal.Message);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_write_that_fails_or_is_abandoned_leaves_nothing_and_spares_its_neighbours(DatabaseKind kind)
    {
        await OpenAsync(kind);

        // Holds SQLite's writer, so that the next three share one commit.
        var gate = new TaskCompletionSource<bool>();
        var held = Database.WriteAsync(_ => gate.Task);
        var failing = Database.WriteAsync(async sql => await Replies.AddAsync(sql, Reply("failing")) && await sql.ExecuteAsync("NO") > 0);
        var abandoned = Database.WriteAsync(async sql => await Replies.AddAsync(sql, Reply("abandoned")) && sql.Abandon());
        var sound = Replies.AddAsync(Reply("sound"));
        gate.SetResult(true);
        await held;

        await Assert.ThrowsAsync<StorageException>(() => failing);
        Assert.False(await abandoned);
        Assert.True(await sound);
        Assert.Equal("sound", Assert.Single(await Replies.FindAllAsync(["failing", "abandoned", "sound"])).Key);
    }

    [Fact]
    public async Task Sqlite_syncs_a_write_ahead_log_on_every_commit()
    {
        await OpenAsync(DatabaseKind.Sqlite);

        const long Full = 2;
        Assert.Equal("wal", await Database.WriteAsync(sql => sql.FirstAsync("PRAGMA journal_mode", row => row.GetString(0))));
        Assert.Equal(Full, await Database.WriteAsync(sql => sql.FirstAsync("PRAGMA synchronous", row => row.GetInt64(0))));
    }

    [Fact]
    public async Task A_sqlite_file_that_is_no_database_is_refused_and_left_alone()
    {
        var path = Path.Combine(DataDirectory, "feasibility.db");
        var text = string.Concat(Enumerable.Repeat("Not a database. ", 100));
        await File.WriteAllTextAsync(path, text);

        var refusal = await Assert.ThrowsAsync<StorageException>(() => OpenAsync(DatabaseKind.Sqlite));
        await CloseAsync();

        Assert.Contains(path, refusal.Message);
        Assert.Equal(text, await File.ReadAllTextAsync(path));
    }

    [FactNeeding("postgres")]
    public async Task Replicas_that_migrate_at_the_same_moment_all_succeed()
    {
        var replicas = new List<Database>();
        while (replicas.Count < 8)
            replicas.Add(await ConnectAsync(DatabaseKind.Postgres));

        await Task.WhenAll(replicas.Select(replica => Task.Run(() => replica.OpenAsync(CancellationToken.None))));

        await OpenAsync(DatabaseKind.Postgres);
        Assert.Equal(1, await CountAsync("schema_version"));
    }

    [FactNeeding("postgres")]
    public async Task A_postgres_database_that_cannot_hold_every_id_is_refused()
    {
        await using var latin = Database.Postgres(await Postgres.CreateDatabaseAsync("LATIN1"));

        var refusal = await Assert.ThrowsAsync<StorageException>(() => latin.OpenAsync(CancellationToken.None));

        Assert.Contains("LATIN1", refusal.Message);
    }

    [FactNeeding("postgres")]
    public async Task A_replica_that_freezes_in_a_transaction_loses_its_locks()
    {
        await OpenAsync(DatabaseKind.Postgres);
        var session = await CreateSessionAsync();
        var locked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var thawed = new TaskCompletionSource<bool>();
        var frozen = Database.WriteAsync(async sql =>
        {
            await sql.ExecuteAsync("UPDATE sessions SET version = 7");
            locked.SetResult();
            return await thawed.Task;
        });
        await locked.Task;

        Assert.True(await Sessions.CommitAsync(new SessionCommit(session, session.Factory, session with { Version = 1 }, null, [])));

        thawed.SetResult(true);
        await Assert.ThrowsAsync<StorageException>(() => frozen);
        Assert.Equal(1, (await Sessions.ReadAsync("s", null)).Header.Version);
    }

    [FactNeeding("postgres")]
    public async Task The_connection_string_overrides_the_defaults()
    {
        const string Setting = "idle_in_transaction_session_timeout";
        await using var tuned = Database.Postgres($"{await Postgres.CreateDatabaseAsync()};options=-c {Setting}=3s");
        await tuned.OpenAsync(CancellationToken.None);

        Assert.Equal("3s", await tuned.WriteAsync(sql => sql.FirstAsync($"SHOW {Setting}", row => row.GetString(0))));
    }
}
