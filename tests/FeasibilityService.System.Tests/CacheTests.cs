namespace FeasibilityService.SystemTests;

/// <summary>What a process holds in memory never shows in its answers.</summary>
public sealed class CacheTests : SystemTest
{
    private const string Loads = "feasibility_cache_loads_total";

    [FactNeeding("postgres")]
    public async Task A_replica_catches_up_with_whatever_another_has_done()
    {
        var (writer, reader) = await StartPairAsync();
        await writer.OpenShopAsync(capacity: 10_000);
        await reader.ExpectRoomAsync(version: 0, room: 10_000);

        // Changes, from the log.
        await writer.ExpectAsync(200, Shop.Changes, Shop.Add("kept", 30));
        await writer.ExpectAsync(200, Shop.Changes, Shop.Add("dropped", 5));
        await writer.ExpectAsync(200, "DELETE /sessions/plan/orders/dropped");
        await reader.ExpectRoomAsync(version: 3, room: 9_970);

        // So many that a snapshot replaces the log.
        var ids = Enumerable.Range(0, 4000).Select(i => $"{i}").ToArray();
        var adds = ids.Select(orderId => new { op = "add", orderId, product = "P", quantity = 1 });
        await writer.ExpectAsync(200, Shop.Changes, new { changes = adds });
        await writer.ExpectAsync(200, Shop.Changes, new { changes = ids[1..].Select(orderId => new { op = "remove", orderId }) });
        await reader.ExpectRoomAsync(version: 5, room: 9_969);

        // A new revision, and then a rebase.
        await writer.ExpectAsync(200, "PUT /factories/shop", Shop.Definition(capacity: 50));
        await reader.ExpectAsync(409, Shop.Changes, Shop.Add("late"), "{ 'code': 'stale-session' }");
        await writer.ExpectAsync(200, "POST /sessions/plan/rebase");
        await reader.ExpectAsync(409, Shop.Changes, Shop.Add("large", 20), "{ 'code': 'capacity-exceeded', 'shortfall': 1, 'version': 6 }");
        Assert.Equal(new() { ["kept"] = 30, ["0"] = 1 }, await reader.OrdersAsync());

        // Another session under the same id, at the very version that the reader has in memory.
        await writer.ExpectAsync(204, "DELETE /sessions/plan");
        await writer.OpenSessionAsync("plan");
        for (var version = 1; version <= 6; version++)
            await writer.ExpectAsync(200, Shop.Changes, Shop.Add("new"));
        await reader.ExpectRoomAsync(version: 6, room: 44);

        await writer.ExpectAsync(204, "DELETE /sessions/plan");
        await reader.ExpectAsync(404, "GET /sessions/plan");

        // The session at first, and after the snapshot, the rebase and its second creation. Each revision's power unions once.
        var scrape = await reader.ExpectAsync(200, "GET /metrics");
        Assert.Equal((4, 2), (Metric(scrape, Loads, "kind='session'"), Metric(scrape, Loads, "kind='factory'")));
    }

    [FactNeeding("postgres")]
    public async Task Of_requests_that_match_one_version_on_two_replicas_one_succeeds()
    {
        var (first, second) = await StartPairAsync();
        await first.OpenShopAsync(capacity: 100);

        for (var version = 0; version < 20; version++)
        {
            var answers = await Task.WhenAll(new[] { first, second, first, second }.Select(client =>
                client.SendAsync(Shop.Changes, Shop.Add("order"), ("If-Match", $"\"{version}\""))));

            Assert.Equal([200, 412, 412, 412], answers.Select(answer => answer.Status).Order());
        }

        await second.ExpectRoomAsync(version: 20, room: 80);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Evicted_sessions_and_factories_are_loaded_again(DatabaseKind kind)
    {
        const int Rounds = 5;
        var client = (await StartAsync(kind, "Cache:SessionMegabytes=0", "Cache:FactoryMegabytes=0")).Client;
        await client.OpenShopAsync(capacity: Rounds);
        await client.ExpectAsync(201, "PUT /factories/large", Shop.Definition(capacity: 100));
        await client.ExpectAsync(201, "POST /sessions", new { id = "other", factoryId = "large" });

        // A cache keeps its newest entry whatever its size, so each of the two evicts the other.
        for (var round = 0; round < Rounds; round++)
        {
            await client.ExpectAsync(200, Shop.Changes, Shop.Add($"{round}"));
            await client.ExpectAsync(200, "POST /sessions/other/changes", Shop.Add("order", 2));
        }

        await client.ExpectAsync(409, Shop.Changes, Shop.Add("one more"), "{ 'shortfall': 1 }");
        await client.ExpectRoomAsync(version: Rounds, room: 100 - (2 * Rounds), "other");
        var scrape = await client.ExpectAsync(200, "GET /metrics");
        Assert.Equal((2 * Rounds) + 2, Metric(scrape, Loads, "kind='session'"));
        Assert.Equal((2 * Rounds) + 2, Metric(scrape, Loads, "kind='factory'"));
    }

    private async Task<(Client, Client)> StartPairAsync()
    {
        var replicas = await StartReplicasAsync(2);
        return (replicas[0].Client, replicas[1].Client);
    }
}
