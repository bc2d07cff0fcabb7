namespace FeasibilityService.SystemTests;

/// <summary>Runs the commands exactly as the operations page prints them.</summary>
public sealed class BackupTests : SystemTest
{
    [FactNeeding("bash", "sqlite3")]
    public async Task Sqlite_is_backed_up_while_it_runs_and_restored()
    {
        var service = await StartAsync(DatabaseKind.Sqlite);

        await BackUpAndRestoreAsync(service, "SQLite", new() { ["DATA"] = service.DataDirectory });
    }

    [FactNeeding("bash", "postgres", "pg_dump")]
    public async Task Postgres_is_backed_up_while_it_runs_and_restored()
    {
        var service = await StartAsync(DatabaseKind.Postgres);

        await BackUpAndRestoreAsync(service, "PostgreSQL", new() { ["DATABASE"] = Postgres.UrlOf(await ConnectionStringAsync()) });
    }

    /// <summary>The code block of the page whose first line is this comment.</summary>
    private static string Printed(string comment) => Assert.Single(
        File.ReadAllText(Repository.PathOf("docs/operations.md")).Split("```"),
        block => block.StartsWith($"sh\n# {comment}", StringComparison.Ordinal))["sh\n".Length..];

    private async Task BackUpAndRestoreAsync(ServiceProcess service, string database, Dictionary<string, string?> variables)
    {
        var (client, shell) = (service.Client, new Shell { Directory = Own(new TemporaryDirectory()).Path, Variables = variables });
        await client.OpenShopAsync(capacity: 10);

        // A backup runs every night, so the one that counts has to replace an earlier one.
        await shell.RunAsync("bash", "-euc", Printed($"Back up {database}"));
        var promised = await client.ExpectAsync(200, Shop.Changes, Shop.Add("before", 3), headers: Shop.Key("before"));
        var allocation = await client.AllocateAsync("{ 'id': 'job', 'sessionId': 'plan' }");

        await shell.RunAsync("bash", "-euc", Printed($"Back up {database}"));
        await client.ExpectAsync(200, Shop.Changes, Shop.Add("after", 5));
        await client.ExpectAsync(204, "DELETE /allocations/job");
        service.Kill();
        await shell.RunAsync("bash", "-euc", Printed($"Restore {database}"));
        await service.StartAsync();

        Assert.Equal(promised.Text, (await client.SendAsync(Shop.Changes, Shop.Add("before", 3), Shop.Key("before"))).Text);
        Assert.Equal(allocation.Text, (await client.SendAsync("GET /allocations/job")).Text);
        await client.ExpectAsync(200, Shop.Changes, Shop.Add("restored", 7), "{ 'version': 2 }");
        Assert.Equal(new() { ["before"] = 3, ["restored"] = 7 }, await client.OrdersAsync());
    }
}
