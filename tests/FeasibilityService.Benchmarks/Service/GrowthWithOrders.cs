using System.Diagnostics;
using System.Globalization;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>Ten times the orders, on ten times the capacity of 136 machines × 60 days, 2% overloaded.</summary>
internal static class GrowthWithOrders
{
    private static readonly Plant Shape = Plants.PapersLargest(products: 1000).Over(60, longestWindow: 14);

    public static async Task RunAsync(Report report)
    {
        using var service = await ServiceProcess.RunAsync();
        var (small, large) = (await CheckAsync(service.Client, 50_000), await CheckAsync(service.Client, 500_000));
        report.AtMost(
            12,
            large.Seconds / small.Seconds,
            "Check of 500,000 orders, time",
            Report.Time(large.Seconds),
            "50,000",
            Report.Time(small.Seconds));
        report.AtMost(
            12,
            large.Bytes / small.Bytes,
            "Check of 500,000 orders, allocated",
            $"{large.Bytes / 1e6:N0} MB",
            "50,000",
            $"{small.Bytes / 1e6:N0} MB");

        var (few, many) = (await ChangeAsync(service.Client, 100_000), await ChangeAsync(service.Client, 1_000_000));
        static string Describe(List<double> times) =>
            $"mean {Report.Time(times.Average())}, p50 {Report.Time(Report.Median(times))}, "
            + $"p99 {Report.Time(Report.Percentile(times, 0.99))}";
        report.AtMost(
            2,
            many.Average() / few.Average(),
            "Explained change among 1,000,000 orders, overloaded",
            Describe(many),
            "100,000",
            Describe(few));

        service.Kill();
        var clock = Stopwatch.StartNew();
        await service.StartAsync();
        await service.Client.ExpectAsync(200, "GET /sessions/s1000000", has: "{ 'orderCount': 1000000, 'feasible': false }");
        var seconds = clock.Elapsed.TotalSeconds;
        var megabytes = AtTheLimits.PeakMegabytes(service);
        report.AtMost(1, seconds / 5, "That session, from process start to its verdict", Report.Time(seconds), "the bound", "5 s");
        report.AtMost(1, megabytes / 500, "That session, peak memory of the process", $"{megabytes:N0} MB", "the bound", "500 MB");
    }

    private static async Task<(double Seconds, double Bytes)> CheckAsync(Client client, int count)
    {
        const int Rounds = 5;
        var orders = Shape.RandomOrders(count);
        var plant = Shape.LoadedTo(1.02, orders);
        await client.TimeAsync(201, $"PUT /factories/c{count}", plant.Definition());
        var body = Bodies.Json(new { factoryId = $"c{count}", orders = plant.Orders(orders) });
        for (var warm = 0; warm < 1_000_000; warm += count)
            await client.TimeAsync(200, "POST /feasibility", body);

        var (times, before) = (new List<double>(), await AllocatedAsync(client));
        for (var round = 0; round < Rounds; round++)
            times.Add((await client.TimeAsync(200, "POST /feasibility", body)).Seconds);
        return (Report.Median(times), (await AllocatedAsync(client) - before) / Rounds);
    }

    /// <summary>Removes an order, tries to put it back, and forces it back if that is refused.</summary>
    private static async Task<List<double>> ChangeAsync(Client client, int count)
    {
        var (id, orders) = ($"s{count}", Shape.RandomOrders(count));
        var plant = Shape.LoadedTo(1.02, orders);
        await client.OpenAsync(id, plant);
        await client.ForceAsync(id, plant, orders);

        var times = new List<double>();
        foreach (var order in orders[..150])
        {
            byte[] Add(bool force) => Bodies.Json(new { changes = plant.Orders([order], "add"), force });
            times.Add((await client.TimeAsync(200, $"DELETE /sessions/{id}/orders/{order.Id}")).Seconds);
            var (seconds, answer) = await client.TimeAsync(0, $"POST /sessions/{id}/changes", Add(force: false));
            times.Add(seconds);
            answer.Has("{ 'feasible': false }");
            if (answer.Status == 409)
                times.Add((await client.TimeAsync(200, $"POST /sessions/{id}/changes", Add(force: true))).Seconds);
        }

        return times[(times.Count / 3)..];
    }

    private static async Task<double> AllocatedAsync(Client client)
    {
        // The exporter keeps its last answer for 300 ms.
        await Task.Delay(400);
        var line = (await client.SendAsync("GET /metrics")).Text
            .Split('\n')
            .Single(l => l.StartsWith("dotnet_gc_heap_total_allocated", StringComparison.Ordinal));
        return double.Parse(line[(line.LastIndexOf('}') + 1)..].Trim().Split(' ')[0], CultureInfo.InvariantCulture);
    }
}
