namespace FeasibilityService.SystemTests;

/// <summary>Two replicas write the same factory at the same moment.</summary>
public sealed class FactoryRaceTests : SystemTest
{
    private const int Writers = 20;

    [FactNeeding("postgres")]
    public async Task Every_change_of_capacity_holds_once_and_a_precondition_lets_one_write_through()
    {
        var replicas = await StartReplicasAsync(2);
        Task<Answer[]> AtOnceAsync(Func<Client, int, Task<Answer>> send) =>
            Task.WhenAll(Enumerable.Range(0, 2 * Writers).Select(i => send(replicas[i % 2].Client, i)));

        var created = await AtOnceAsync((client, i) => client.SendAsync("PUT /factories/f", Definition(i), ("If-None-Match", "*")));
        var replaced = await AtOnceAsync((client, i) => client.SendAsync("PUT /factories/f", Definition(100 + i), ("If-Match", "\"1\"")));

        Assert.Equal(201, Assert.Single(created, answer => answer.Status != 412).Status);
        var winner = Array.IndexOf(replaced, Assert.Single(replaced, answer => answer.Status != 412).Is(200));

        // Each change goes to both replicas, under one key.
        var added = await AtOnceAsync((client, i) => client.ExpectAsync(
            200, "POST /factories/f/capacity", "{ 'changes': [{ 'machine': 'A', 'add': 1 }] }", null, Shop.Key($"change {i / 2}")));

        var revisions = added.Chunk(2).Select(twins => (int)Assert.Single(twins.DistinctBy(answer => answer.Text))["revision"]);
        Assert.Equal(Enumerable.Range(3, Writers), revisions.Order());
        await replicas[0].Client.ExpectAsync(200, "GET /factories/f/definition", has: Definition(100 + winner + Writers));
    }

    private static string Definition(int capacity) =>
        $"{{ 'machines': [{{ 'id': 'A', 'capacity': {capacity} }}], 'routings': [{{ 'product': 'P', 'machines': ['A'] }}] }}";
}
