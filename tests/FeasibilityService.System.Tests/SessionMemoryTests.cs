namespace FeasibilityService.SystemTests;

/// <summary>What requests leave behind in sessions and factories is given back or weighed, so that a small heap lasts.</summary>
public sealed class SessionMemoryTests : SystemTest
{
    private static readonly DateOnly Start = new(2027, 1, 4);

    [Theory]
    [InlineData(true, 200)]
    [InlineData(false, 409)]
    public async Task Dry_runs_and_refused_lists_pin_no_memory(bool dryRun, int status)
    {
        var client = await StartCappedAsync("Cache:SessionMegabytes=64");
        await client.ExpectAsync(201, "PUT /factories/shop", """
            { 'horizon': { 'start': '2027-01-04', 'periods': 400 },
              'machines': [{ 'id': 'M', 'capacity': 1 }, { 'id': 'Hired', 'capacity': 1, 'reserve': true }],
              'routings': [{ 'product': 'P', 'machines': ['M', 'Hired'] }] }
            """);

        // Ten thousand windows open as many demands, and a no builds the plan with reserve as well.
        var changes = Enumerable.Range(0, 100_000).Select(orderId => new
        {
            op = "add",
            orderId,
            product = "P",
            quantity = 1,
            release = Start.AddDays(orderId % 100),
            due = Start.AddDays(100 + (orderId / 1000)),
        });
        for (var session = 0; session < 13; session++)
        {
            await client.OpenSessionAsync($"s{session}");
            await client.ExpectAsync(status, $"POST /sessions/s{session}/changes", new { changes, dryRun }, "{ 'accepted': false }");
        }
    }

    [Fact]
    public async Task Empty_sessions_do_not_keep_their_factories_alive_for_nothing()
    {
        var client = await StartCappedAsync("Cache:SessionMegabytes=32", "Cache:FactoryMegabytes=32");

        for (var plant = 0; plant < 24; plant++)
        {
            var machines = new[] { new { id = "M", capacity = plant } };
            var routings = Enumerable.Range(0, 50_000).Select(product => new { product, machines = new[] { "M" } });
            await client.ExpectAsync(201, $"PUT /factories/f{plant}", new { machines, routings });
            await client.ExpectAsync(201, "POST /sessions", new { id = $"s{plant}", factoryId = $"f{plant}" });
        }

        await client.ExpectAsync(200, "POST /sessions/s3/quote", "{ 'product': 7 }", "{ 'maxQuantity': 3 }");
    }

    [Fact]
    public async Task Factories_that_grow_with_use_are_weighed_again()
    {
        var client = await StartCappedAsync("Cache:FactoryMegabytes=80");
        var routings = Enumerable.Range(0, 10_000).Select(product => new { product, machines = new[] { "M", "Hired" }, setup = 1 });
        var orders = Enumerable.Range(0, 10_000).Select(product => new { product, quantity = 1 });
        for (var plant = 0; plant < 20; plant++)
        {
            object[] machines = [new { id = "M", capacity = 10 + plant }, new { id = "Hired", capacity = 1, reserve = true }];
            await client.ExpectAsync(201, $"PUT /factories/f{plant}", new { machines, routings });
        }

        // Each check makes a route for every product, with and without the reserve.
        for (var plant = 0; plant < 20; plant++)
            await client.ExpectAsync(200, "POST /feasibility", new { factoryId = $"f{plant}", orders }, "{ 'feasibleWithReserve': false }");
    }

    private async Task<Client> StartCappedAsync(params string[] settings)
    {
        var service = Service(settings);
        service.Environment["DOTNET_GCHeapHardLimit"] = $"0x{256 << 20:X}";
        await service.StartAsync();
        return service.Client;
    }
}
