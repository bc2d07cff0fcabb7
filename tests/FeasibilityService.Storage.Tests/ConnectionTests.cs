using FeasibilityService.Storage.Databases;
using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class ConnectionTests(PostgresServer postgres) : StoreTest(postgres)
{
    private const string IdleTimeout = "SHOW idle_in_transaction_session_timeout";

    [FactNeeding("postgres", "pgbouncer")]
    public async Task Through_pgbouncer_in_transaction_mode_every_write_and_read_succeeds()
    {
        using var pooler = new PgBouncer(Postgres);
        await using var database = await OpenAsync(pooler.InFrontOf(await Postgres.CreateDatabaseAsync()));
        var replies = new ReplyStore(database, Time);

        var found = await AtOnceAsync(120, async i => await replies.AddAsync(Reply($"{i}")) ? await replies.FindAsync($"{i}") : null);

        Assert.Equal(Enumerable.Range(0, 120).Select(i => $"{i}"), found.Select(reply => reply?.Key));
    }

    [FactNeeding("postgres", "pgbouncer")]
    public async Task Through_pgbouncer_a_transaction_has_its_idle_timeout_and_leaves_it_to_no_other_client()
    {
        using var pooler = new PgBouncer(Postgres);
        await using var database = await OpenAsync(pooler.InFrontOf(await Postgres.CreateDatabaseAsync()));

        Assert.Equal("10s", await database.WriteAsync(sql => sql.FirstAsync(IdleTimeout, row => row.GetString(0))));
        Assert.Equal("0", await database.ReadAsync(sql => sql.FirstAsync(IdleTimeout, row => row.GetString(0))));
    }

    [FactNeeding("postgres")]
    public async Task Without_a_pooler_statements_are_prepared()
    {
        await using var database = await OpenAsync(await Postgres.CreateDatabaseAsync());

        for (var i = 0; i < 10; i++)
            await database.PingAsync();

        Assert.True(await database.ReadAsync(sql => sql.FirstAsync("SELECT 1 FROM pg_prepared_statements", _ => true)));
    }

    [Fact]
    public async Task Sqlite_asks_macos_to_flush_the_drive()
    {
        await OpenAsync(DatabaseKind.Sqlite);

        Assert.True(await Database.WriteAsync(sql => sql.FirstAsync("PRAGMA fullfsync", row => row.GetBoolean(0))));
    }

    private static async Task<Database> OpenAsync(string connectionString)
    {
        var database = Database.Postgres(connectionString);
        await database.OpenAsync(CancellationToken.None);
        return database;
    }
}
