namespace FeasibilityService.SystemTests;

public sealed class UnfinishedAllocationTests : SystemTest
{
    private const int Machines = 24;
    private const int Products = 60;
    private const int Periods = 30;
    private const int Orders = 3000;
    private const string NoWorkers = "Allocations:Workers=0";
    private const string OneWorker = "Allocations:Workers=1";
    private static readonly DateOnly Start = new(2027, 1, 4);

    [Fact]
    public async Task It_runs_again_after_a_kill_without_waiting_for_its_lease()
    {
        var service = await StartAsync(DatabaseKind.Sqlite, "Allocations:LeaseSeconds=3600");
        var id = await InterruptAsync(service, () => Task.Run(service.Kill), leaves: "running");

        await RestartAsync(service, OneWorker);

        await ExpectPlacedAsync(service.Client, id);
    }

    [Fact]
    public async Task It_fails_once_it_has_used_up_its_attempts()
    {
        var service = await StartAsync(DatabaseKind.Sqlite, "Allocations:Attempts=1");
        var id = await InterruptAsync(service, () => Task.Run(service.Kill), leaves: "running");

        await RestartAsync(service, OneWorker);

        var ended = (await service.Client.AwaitAllocationAsync(id)).Has("{ 'status': 'failed' }");
        Assert.Contains("Allocations:Attempts", (string)ended["error"]);
    }

    [FactNeeding("postgres")]
    public async Task Another_replica_takes_it_over_from_a_dead_one()
    {
        var dead = await StartAsync(DatabaseKind.Postgres, "Allocations:LeaseSeconds=3");
        var id = await InterruptAsync(dead, () => Task.Run(dead.Kill), leaves: "running");
        dead.Kill();

        await ExpectPlacedAsync((await StartAsync(DatabaseKind.Postgres)).Client, id);
    }

    [FactNeeding("postgres", "bash")]
    public async Task A_replica_that_shuts_down_hands_it_back_without_using_an_attempt()
    {
        var leaving = await StartAsync(DatabaseKind.Postgres, "Allocations:LeaseSeconds=3600");
        var id = await InterruptAsync(leaving, ShutDownAsync, leaves: "queued");

        await ExpectPlacedAsync((await StartAsync(DatabaseKind.Postgres, "Allocations:Attempts=1")).Client, id);

        async Task ShutDownAsync()
        {
            await leaving.SignalAsync("TERM");
            Assert.Equal(0, await leaving.ExitCodeAsync());
        }
    }

    /// <summary>
    /// Stops the service while an allocation runs, and starts it without workers to see what is stored. Tries again if the
    /// allocation got to its end first.
    /// </summary>
    private static async Task<string> InterruptAsync(ServiceProcess service, Func<Task> stop, string leaves)
    {
        var client = service.Client;
        async Task<string> StatusAsync(string id) => (string)(await client.ExpectAsync(200, $"GET /allocations/{id}"))["status"];
        await client.ExpectAsync(201, "PUT /factories/large", Factory());
        for (var attempt = 1; ; attempt++)
        {
            var id = (string)(await client.ExpectAsync(202, "POST /allocations", Request()))["id"];
            await UntilAsync("it has started", async () => await StatusAsync(id) != "queued");
            await stop();
            await RestartAsync(service, NoWorkers);

            var status = await StatusAsync(id);
            if (status != "succeeded" || attempt == 5)
            {
                Assert.Equal(leaves, status);
                return id;
            }

            await RestartAsync(service, OneWorker);
        }
    }

    private static async Task ExpectPlacedAsync(Client client, string id)
    {
        var assignments = (await client.AwaitAllocationAsync(id)).Has("{ 'status': 'succeeded' }")["assignments"].AsArray();
        Assert.Equal(Orders, assignments.Sum(assignment => (double)assignment["quantity"]), tolerance: 0.01);
    }

    /// <summary>Weights that compete over many windows, so that its linear program takes long enough to be interrupted.</summary>
    private static object Factory() => new
    {
        horizon = new { start = Start, bucket = "day", periods = Periods },
        machines = Enumerable.Range(0, Machines).Select(machine => new { id = $"M{machine}", capacity = 12 }),
        routings =
            from product in Enumerable.Range(0, Products)
            from choice in Enumerable.Range(0, 4)
            let machine = (product + (5 * choice)) % Machines
            let loadPerUnit = 1 + (product * machine % 7 / 10m)
            select new { product, machines = new[] { $"M{machine}" }, loadPerUnit, weight = machine % 5 },
    };

    private static object Request()
    {
        var random = new Random(1);
        var orders =
            from order in Enumerable.Range(0, Orders)
            let release = Start.AddDays(random.Next(Periods - 10))
            select new { product = order % Products, quantity = 1, release, due = release.AddDays(random.Next(10)) };
        return new { factoryId = "large", orders };
    }
}
