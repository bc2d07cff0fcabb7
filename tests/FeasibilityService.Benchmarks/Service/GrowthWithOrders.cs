using System.Diagnostics;
using System.Globalization;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Model;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>Ten times the orders at the same load: 136 machines × 60 days, 2% overloaded, and the ordinary plant.</summary>
internal static class GrowthWithOrders
{
    private static readonly Plant Shape = Plants.NestedSets(products: 1000).Over(60, longestWindow: 14);

    public static async Task RunAsync(Report report)
    {
        using var service = await ServiceProcess.RunAsync();
        await ChecksAsync(report, service.Client, "orders in windows", 50_000, count =>
        {
            var orders = Shape.RandomOrders(count);
            return (Shape.LoadedTo(1.02, orders), orders);
        });
        await ChecksAsync(
            report, service.Client, "orders with steps and setups", 10_000, count =>
                new OrdinaryPlant(OrderCount: count) { IsShop = true }.Build());

        var (few, many) = (await ChangeAsync(service.Client, 100_000), await ChangeAsync(service.Client, 1_000_000));
        static string Describe(List<double> times) =>
            $"mean {Report.Time(times.Average())}, p50 {Report.Time(Report.Median(times))}, "
            + $"p99 {Report.Time(Report.Percentile(times, 0.99))}";
        report.Relate(
            many.Average() / few.Average(),
            "Explained change among 1,000,000 orders, overloaded",
            Describe(many),
            "100,000",
            Describe(few));

        service.Kill();
        var clock = Stopwatch.StartNew();
        await service.StartAsync();
        await service.Client.ExpectAsync(200, "GET /sessions/s1000000", has: "{ 'orderCount': 1000000, 'feasible': false }");
        report.Row(
            "After `kill -9` | From process start to the verdict | Peak memory",
            $"That session of 1,000,000 orders | {Report.Time(clock.Elapsed.TotalSeconds)} | {AtTheLimits.PeakMegabytes(service):N0} MB");
    }

    private static async Task ChecksAsync(Report report, Client client, string what, int count, Func<int, (Plant, Order[])> build)
    {
        var (small, large) = (await CheckAsync(client, build(count)), await CheckAsync(client, build(10 * count)));
        var (work, few) = ($"Check of {10 * count:N0} {what}", $"{count:N0}");
        report.Relate(large.Seconds / small.Seconds, $"{work}, time", Report.Time(large.Seconds), few, Report.Time(small.Seconds));
        report.Relate(large.Bytes / small.Bytes, $"{work}, allocated", $"{large.Bytes / 1e6:N0} MB", few, $"{small.Bytes / 1e6:N0} MB");
    }

    private static async Task<(double Seconds, double Bytes)> CheckAsync(Client client, (Plant Plant, Order[] Orders) work)
    {
        const int Rounds = 5;
        var (plant, orders, count) = (work.Plant, work.Orders, work.Orders.Length);
        await client.TimeAsync(201, $"PUT /factories/c{count}", plant.Definition());
        var body = Bodies.Json(new { factoryId = $"c{count}", orders = plant.Orders(orders) });
        for (var warm = 0; warm < 300_000; warm += count)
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
