namespace FeasibilityService.SystemTests;

/// <summary>A primary with a real synchronous standby.</summary>
public sealed class StandbyTests : SystemTest
{
    private const string Unavailable = "storage-unavailable";
    private const string Waiting = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

    private readonly Retrier _retrier = new(Patience);

    [FactNeeding("postgres", "pgbouncer")]
    public async Task Nothing_that_rests_on_an_unreplicated_commit_is_acknowledged_until_the_standby_has_it()
    {
        await using var standby = await StartStandbyAsync();
        var direct = await ConnectionStringAsync() + ";Command Timeout=3";
        var clients = await StartOnAsync(direct, Own(new PgBouncer(Postgres)).InFrontOf(direct));
        await OpenShopAsync(clients[0]);
        (await _retrier.SendAsync(clients[1], "GET /sessions/plan", null, "read")).Is(200);
        await standby.StopAsync();

        // With nothing in doubt, reads go on.
        foreach (var client in clients)
            (await _retrier.SendAsync(client, "GET /sessions/plan", null, "read")).Is(200);

        (await AddAsync(clients[0])).IsUnavailable(Unavailable);
        await Postgres.AwaitAsync($"SELECT count(*) = 0 {Waiting}");
        Assert.Equal("1", await Postgres.QueryAsync("SELECT version FROM sessions", await ConnectionStringAsync()));
        await Task.WhenAll(clients.Select(ExpectNoAnswerAsync));

        await standby.StartAsync();
        foreach (var client in clients)
            (await _retrier.SendAsync(client, Shop.Changes, Shop.Add("order", 10), "order")).Is(200).Has("{ 'version': 1 }");
        await Postgres.StopAsync(crash: true);
        await standby.PromoteAsync();
        Assert.Equal("1", await standby.QueryAsync("SELECT version FROM sessions", await ConnectionStringAsync()));
    }

    [FactNeeding("postgres")]
    public async Task With_several_hosts_it_follows_the_primary_and_an_order_that_a_failover_loses_was_never_acknowledged()
    {
        await using var standby = await StartStandbyAsync();
        var database = await ConnectionStringAsync();
        var both = database.Replace("127.0.0.1", $"127.0.0.1:{standby.Port},127.0.0.1") + ";Host Recheck Seconds=1";
        var client = (await StartOnAsync(both))[0];
        await OpenShopAsync(client);
        await standby.StopAsync();

        // This time the wait is ended by a restart, after which the commit looks like any other.
        var added = AddAsync(client);
        await Postgres.AwaitAsync($"SELECT count(*) > 0 {Waiting}");
        await Postgres.StopAsync(crash: true);
        (await added).IsUnavailable(Unavailable);
        await Postgres.StartAsync();
        Assert.Equal("1", await Postgres.QueryAsync("SELECT version FROM sessions", database));

        var retried = _retrier.SendAsync(client, Shop.Changes, Shop.Add("order", 10), "order");
        await Postgres.AwaitAsync($"SELECT count(*) > 0 {Waiting}");
        await Postgres.StopAsync(crash: true);
        await standby.StartAsync();
        Assert.Equal("0", await standby.QueryAsync("SELECT version FROM sessions", database));
        Assert.False(retried.IsCompleted);
        await standby.PromoteAsync();

        (await retried).Is(200).Has("{ 'version': 1 }");
        Assert.Equal("1", await standby.QueryAsync("SELECT version FROM sessions", database));
    }

    [FactNeeding("postgres")]
    public async Task On_a_standby_it_is_not_ready_until_that_is_promoted()
    {
        await OpenShopAsync((await StartAsync(DatabaseKind.Postgres)).Client);
        await using var standby = new PostgresServer();
        await standby.FollowAsync(Postgres);
        var client = (await StartOnAsync((await ConnectionStringAsync()).Replace($"Port={Postgres.Port}", $"Port={standby.Port}")))[0];

        (await client.SendAsync("GET /health/ready")).IsUnavailable(Unavailable);
        (await client.SendAsync("GET /sessions/plan")).IsUnavailable(Unavailable);
        await standby.PromoteAsync();

        await client.ExpectAsync(200, "GET /health/ready");
        (await AddAsync(client)).Is(200);
    }

    private static Task<Answer> AddAsync(Client client) => client.SendAsync(Shop.Changes, Shop.Add("order", 10), Shop.Key("order"));

    /// <summary>The retry, a change that would now change nothing, one that has no room, a read, and writes that store nothing.</summary>
    private static async Task ExpectNoAnswerAsync(Client client)
    {
        var answers = await Task.WhenAll(
            AddAsync(client),
            client.SendAsync("PUT /sessions/plan/orders/order", "{ 'product': 'P', 'quantity': 10 }"),
            client.SendAsync(Shop.Changes, Shop.Add("another")),
            client.SendAsync("GET /sessions/plan/orders/order"),
            client.SendAsync("DELETE /factories/absent"),
            client.SendAsync("POST /factories", "{ 'id': 'shop', 'machines': [{ 'id': 'M', 'capacity': 1 }], 'routings': [] }"));
        Assert.All(answers, answer => answer.IsUnavailable(Unavailable));
    }

    /// <summary>With retries, because a short command timeout may strike on a busy machine.</summary>
    private async Task OpenShopAsync(Client client)
    {
        Assert.InRange((await _retrier.SendAsync(client, "PUT /factories/shop", Shop.Definition(capacity: 10), "shop")).Status, 200, 201);
        (await _retrier.SendAsync(client, "POST /sessions", "{ 'id': 'plan', 'factoryId': 'shop' }", "plan")).Is(201);
    }

    private async Task<PostgresServer> StartStandbyAsync()
    {
        await ConnectionStringAsync();

        // The warning about a cancelled wait has to arrive even so.
        await Postgres.QueryAsync("ALTER SYSTEM SET client_min_messages = error");
        var standby = new PostgresServer();
        await standby.FollowAsync(Postgres);
        await Postgres.RequireStandbyAsync();
        return standby;
    }

    private Task<Client[]> StartOnAsync(params string[] connectionStrings) =>
        Task.WhenAll(connectionStrings.Select(async text => (await Service($"ConnectionStrings:Postgres={text}").StartAsync()).Client));
}
