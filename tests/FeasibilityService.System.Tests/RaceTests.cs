namespace FeasibilityService.SystemTests;

/// <summary>300 clients each want one of 100 units, and send their request to both replicas at once.</summary>
public sealed class RaceTests : SystemTest
{
    private const int Clients = 300;
    private const int Units = 100;

    private readonly Retrier _retrier = new(Patience);
    private readonly List<Task<Answer[]>> _requests = [];
    private ServiceProcess[] _replicas;

    [FactNeeding("postgres")]
    public async Task Exactly_100_are_promised()
    {
        await OpenAsync();

        StartClients(upTo: Clients);

        await ExpectExactlyTheUnitsAsync();
    }

    [FactNeeding("postgres")]
    public Task Exactly_100_are_promised_while_a_replica_is_killed() => RaceThroughOutageAsync(
        fail: () => Task.Run(_replicas[0].Kill),
        recover: () => _replicas[0].StartAsync());

    [TheoryNeeding("postgres")]
    [InlineData(false)]
    [InlineData(true)]
    public Task Exactly_100_are_promised_while_postgres_restarts(bool crash) => RaceThroughOutageAsync(
        fail: () => Postgres.StopAsync(crash),
        recover: Postgres.StartAsync);

    /// <summary>The outage begins with requests in flight and units left, and the last units go after it has begun.</summary>
    private async Task RaceThroughOutageAsync(Func<Task> fail, Func<Task> recover)
    {
        await OpenAsync();
        StartClients(upTo: 30);
        await Task.WhenAny(_requests);
        StartClients(upTo: 90);

        await fail();
        StartClients(upTo: Clients);
        await UntilAsync("clients have met the outage", () => _retrier.Retries >= Clients);
        await recover();

        await ExpectExactlyTheUnitsAsync();
    }

    private async Task OpenAsync()
    {
        _replicas = await StartReplicasAsync(2);
        await _replicas[0].Client.OpenShopAsync(Units);
        foreach (var replica in _replicas)
            await replica.Client.ExpectRoomAsync(version: 0, room: Units);
    }

    private void StartClients(int upTo)
    {
        while (_requests.Count < upTo)
        {
            var id = $"{_requests.Count}";
            _requests.Add(Task.WhenAll(_replicas.Select(replica => _retrier.SendAsync(replica.Client, Shop.Changes, Shop.Add(id), id))));
        }
    }

    private async Task ExpectExactlyTheUnitsAsync()
    {
        var promised = new Dictionary<string, int>();
        foreach (var (client, answers) in (await Task.WhenAll(_requests)).Index())
        {
            Assert.Equal(answers[0].ToString(), answers[1].ToString());
            if (answers[0].Status == 200)
                promised[$"{client}"] = 1;
            else
                answers[0].Is(409).Has($"{{ 'code': 'capacity-exceeded', 'version': {Units} }}");
        }

        Assert.Equal(Units, promised.Count);
        foreach (var replica in _replicas)
        {
            // A replica that has been idle since the outage may still find a dead connection.
            await UntilAsync("it is ready", async () => (await replica.Client.SendAsync("GET /health/ready")).Status == 200);
            Assert.Equal(promised, await replica.Client.OrdersAsync());
            await replica.Client.ExpectRoomAsync(version: Units, room: 0);
        }
    }
}
