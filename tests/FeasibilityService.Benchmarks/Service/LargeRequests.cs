using System.Text.Json;
using FeasibilityService.Api.Json;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Application.Checks;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>Whole requests of 100,000 orders, beside the service's own deserialiser alone on the same bytes.</summary>
internal static class LargeRequests
{
    private const int WarmUps = 15;
    private const int Rounds = 21;

    public static async Task RunAsync(Report report)
    {
        var shape = Plants.NestedSets(products: 1000);
        var orders = shape.RandomOrders(100_000);
        var plant = shape.LoadedTo(1.05, orders);
        var plan = StepStream.NewPlan(plant);
        var refused = orders.Count(order => !plan.TryAdd(order));
        using var service = await ServiceProcess.RunAsync();
        var client = service.Client;
        await client.TimeAsync(201, "PUT /factories/f", plant.Definition());

        var check = Bodies.Json(new { factoryId = "f", orders = plant.Orders(orders) });
        await CompareAsync<CheckRequest>(report, "`POST /feasibility`, 100,000 orders", check, async () =>
        {
            var (seconds, answer) = await client.TimeAsync(200, "POST /feasibility", check);
            answer.Has("{ 'feasible': false }");
            return seconds;
        });

        var stack = Bodies.Json(new { changes = plant.Orders(orders, "add"), atomic = (bool?)false });
        await CompareAsync<ChangesRequest>(report, "Stacking 100,000 orders, durably", stack, async () =>
        {
            await client.ExpectAsync(201, "POST /sessions", "{ 'id': 's', 'factoryId': 'f' }");
            var (seconds, answer) = await client.TimeAsync(200, "POST /sessions/s/changes", stack);
            Report.Require(answer["refused"].AsArray().Count == refused, "the service refused other orders than the engine");
            await client.ExpectAsync(204, "DELETE /sessions/s");
            return seconds;
        });
    }

    private static async Task CompareAsync<T>(Report report, string work, byte[] body, Func<Task<double>> request)
    {
        var rounds = new List<(double Request, double Reading)>();
        for (var round = 0; round < WarmUps + Rounds; round++)
            rounds.Add((await request(), Report.Seconds(() => JsonSerializer.Deserialize<T>(body, RequestJson.Options))));

        var (whole, reading) = (
            Report.Median(rounds.Skip(WarmUps).Select(r => r.Request)), Report.Median(rounds.Skip(WarmUps).Select(r => r.Reading)));
        report.Relate(whole / reading, work, Report.Time(whole), "deserialising it", Report.Time(reading));
    }
}
