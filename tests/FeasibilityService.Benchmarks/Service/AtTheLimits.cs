using System.Diagnostics;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>The largest inputs, each group in a fresh process with the heap that a 1 GB container gives .NET.</summary>
internal static class AtTheLimits
{
    private const string Header = "In a 1 GB container | Time | Peak memory so far";

    public static double PeakMegabytes(ServiceProcess service)
    {
        service.Process.Refresh();
        return service.Process.PeakWorkingSet64 / 1e6;
    }

    public static async Task RegisterAsync(Report report)
    {
        var random = new Random(1);
        (string, Func<Plant>)[] plants =
        [
            (
                "1,000,000 pairs: 10,000 random sets of 100",
                () => Plants.Of(10_000, [.. Enumerable.Range(0, 10_000).Select(_ => Plants.Draw(random, 10_000, 100))])),
            (
                "1,000,000 pairs: 1,000,000 products",
                () => Plants.Of(10_000, [.. Enumerable.Range(0, 10_000).Select(m => new[] { m })], 1_000_000)),
            ("one shared machine and 9,999 own", () => Plants.SharedMachine(9_999)),
            (
                "769 components of 4,095 unions",
                () => Plants.Of(10_000, [.. Enumerable.Range(0, 9_997).Where(m => m % 13 > 0).Select(m => new[] { m, m - (m % 13) })])),
            ("3,600 machines × 1,100 days", () => Plants.RandomSets(3600, 20_000).Over(1100, 1)),
        ];
        foreach (var (name, plant) in plants)
        {
            using var service = await StartAsync();
            Add(
                report,
                $"Register {name}",
                (await service.Client.TimeAsync(201, "PUT /factories/f", plant().Definition())).Seconds,
                service);
        }
    }

    /// <summary>The orders come to 95% of all capacity, which a few of the windows cannot hold.</summary>
    public static async Task HorizonsAsync(Report report)
    {
        await PlanAsync(report, "200 × 365, 200,000 orders", Plants.RandomSets(200, 300, 2000).Over(365, longestWindow: 28), 200_000);
        await PlanAsync(report, "136 × 60 with weights, 100,000 orders", Plants.NestedSets(1000).WithWeights().Over(60, 14), 100_000);
    }

    private static async Task PlanAsync(Report report, string name, Plant shape, int count)
    {
        var orders = shape.RandomOrders(count);
        var plant = shape.LoadedTo(0.95, orders);
        using var service = await StartAsync();
        var client = service.Client;
        await client.OpenAsync("s", plant);
        async Task<Answer> StepAsync(string step, string call, object body)
        {
            var (seconds, answer) = await client.TimeAsync(200, call, Bodies.Json(body));
            Add(report, $"{name}: {step}", seconds, service);
            return answer;
        }

        var check = await StepAsync("check", "POST /feasibility", new { factoryId = "s", orders = plant.Orders(orders) });
        var stack = await StepAsync(
            "stack", "POST /sessions/s/changes", new { changes = plant.Orders(orders, "add"), atomic = (bool?)false });
        Report.Require((bool)check["feasible"] == (bool)stack["accepted"], "stacking and the check disagree");
        await StepAsync(
            "quote for a week",
            "POST /sessions/s/quote",
            new { product = "P1", quantity = 100, release = Plant.Start.AddDays(14), due = Plant.Start.AddDays(20) });
        await StepAsync("quote for the whole horizon", "POST /sessions/s/quote", new { product = "P2", quantity = 100 });
        foreach (var objective in new[] { "weight", "balance" })
        {
            var clock = Stopwatch.StartNew();
            var answer = await client.AllocateAsync(new { sessionId = "s", objective });
            Add(report, $"{name}: allocate by `{objective}`", clock.Elapsed.TotalSeconds, service);
            answer.Has("{ 'status': 'succeeded' }");
        }
    }

    public static Task<ServiceProcess> StartAsync() =>
        new ServiceProcess { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x30000000" } }.StartAsync();

    private static void Add(Report report, string work, double seconds, ServiceProcess service) =>
        report.Row(Header, $"{work} | {Report.Time(seconds)} | {PeakMegabytes(service):N0} MB");
}
