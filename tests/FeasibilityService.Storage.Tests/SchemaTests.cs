using FeasibilityService.Storage.Databases;
using FeasibilityService.Testing;

namespace FeasibilityService.Storage.Tests;

public sealed class SchemaTests(PostgresServer postgres) : StoreTest(postgres)
{
    [FactNeeding("postgres")]
    public async Task A_start_with_nothing_to_migrate_needs_no_right_to_create()
    {
        var connectionString = await Postgres.CreateDatabaseAsync();
        await using (var owner = Database.Postgres(connectionString))
        {
            await owner.OpenAsync(CancellationToken.None);
            await owner.WriteAsync(async sql =>
            {
                await sql.ExecuteAsync("CREATE ROLE runner LOGIN");
                await sql.ExecuteAsync("REVOKE CREATE ON SCHEMA public FROM PUBLIC");
                return await sql.ExecuteAsync("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO runner");
            });
        }

        await using var runner = Database.Postgres($"{connectionString};Username=runner");
        await runner.OpenAsync(CancellationToken.None);

        Assert.True(await new FactoryStore(runner, new ReplyStore(runner, Time), Time).CreateAsync("f", Definition("first"), null));
        await Assert.ThrowsAsync<StorageException>(() => runner.WriteAsync(sql => sql.ExecuteAsync("CREATE TABLE other (n BIGINT)")));
    }
}
