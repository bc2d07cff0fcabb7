using System.Diagnostics;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Model;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>
/// What one caller waits for over HTTP, on the ordinary plant and on variants of it. Each figure is a median, after warming up.
/// </summary>
internal sealed class OrdinaryRequests(Client client, OrdinaryPlant shape, int rounds)
{
    private static readonly string[] Objectives = ["weight", "balance"];

    private readonly OrderedDictionary<string, double> _seconds = [];

    public static async Task VariantsAsync(Report report)
    {
        (string Name, OrdinaryPlant Shape)[] variants =
        [
            ("Ordinary", new()),
            ("Steps and setups", new() { IsShop = true }),
            ("Windows of 5 to 14 days", new() { HasReleases = true }),
            ("Centres of 20", new() { CentreSize = 20 }),
            ("No rates", new() { HasRates = false }),
        ];
        using var service = await ServiceProcess.RunAsync();
        await new OrdinaryRequests(service.Client, new OrdinaryPlant { IsShop = true, Seed = 2 }, rounds: 3)
            .MeasureAsync(withRepairs: true);
        var columns = new List<OrderedDictionary<string, double>>();
        foreach (var (_, shape) in variants)
            columns.Add(await new OrdinaryRequests(service.Client, shape, rounds: 3).MeasureAsync(withRepairs: true));

        foreach (var work in columns[0].Keys)
        {
            report.Row(
                $"Over HTTP | {string.Join(" | ", variants.Select(variant => variant.Name))}",
                $"{work} | {string.Join(" | ", columns.Select(column => Report.Time(column[work])))}");
        }
    }

    /// <summary>In a fresh process with the heap of a 1 GB container, each request once.</summary>
    public static async Task FullYearAsync(Report report)
    {
        using var service = await AtTheLimits.StartAsync();
        const string Header = "204 machines × 365 days, 200,000 orders | Time";
        var requests = new OrdinaryRequests(service.Client, new OrdinaryPlant(204, 365, 2000, 200_000), rounds: 1);
        foreach (var (work, seconds) in await requests.MeasureAsync(withRepairs: false))
            report.Row(Header, $"{work} | {Report.Time(seconds)}");
        report.Row(Header, $"Peak memory of the process | {AtTheLimits.PeakMegabytes(service):N0} MB");
    }

    private async Task<OrderedDictionary<string, double>> MeasureAsync(bool withRepairs)
    {
        foreach (var load in new[] { 0.4, 0.8, 1.1 })
        {
            var (plant, orders) = (shape with { Load = load }).Build();
            await client.OpenAsync("s", plant);
            var check = Bodies.Json(new { factoryId = "s", orders = plant.Orders(orders) });
            await TimeAsync($"Explained check, load {load}", Math.Max(1, (4 * rounds) - 3), _ => SendAsync("POST /feasibility", check));
            if (load > 0.4)
                await InSessionAsync(plant, orders, load, withRepairs);
            await client.ExpectAsync(204, "DELETE /sessions/s");
            await client.ExpectAsync(204, "DELETE /factories/s");
        }

        return _seconds;
    }

    private async Task InSessionAsync(Plant plant, Order[] orders, double load, bool withRepairs)
    {
        await client.ForceAsync("s", plant, orders);
        await client.ExpectAsync(200, "GET /sessions/s");
        await TimeAsync($"Explained change, load {load}", 20 * rounds, i => i % 2 == 0
            ? SendAsync($"DELETE /sessions/s/orders/{orders[i / 2].Id}")
            : SendAsync("POST /sessions/s/changes", Bodies.Json(new { changes = plant.Orders([orders[i / 2]], "set"), force = true })));
        var quotes = await TimeAsync($"Quote, load {load}", 7 * rounds, i => SendAsync(
            "POST /sessions/s/quote", Bodies.Json(
                new { product = plant.Factory.Products[orders[i].Product], orders[i].Quantity, orders[i].Due })));
        _seconds[$"Quote, load {load}, slowest"] = quotes.Max();

        foreach (var objective in Objectives)
        {
            var request = new { sessionId = "s", objective, partial = true };
            await TimeAsync($"Allocation by `{objective}`, load {load}", rounds, _ => JobAsync("allocations", request));
        }

        if (load < 1 || !withRepairs)
            return;

        var overtime = plant.Machines.Select((machine, i) => new { machine = machine.Id, max = 4, cost = 1 + (i % 3) });
        await TimeAsync($"Repair by delay, load {load}", 1, _ => JobAsync("repairs", new { sessionId = "s", strategy = "delay" }));
        await TimeAsync(
            $"Repair by overtime, load {load}", 1, _ => JobAsync("repairs", new { sessionId = "s", strategy = "overtime", overtime }));
    }

    private async Task<List<double>> TimeAsync(string work, int count, Func<int, Task<double>> request)
    {
        var times = new List<double>();
        for (var i = 0; i < count; i++)
            times.Add(await request(i));
        _seconds[work] = Report.Median(times);
        Console.Error.WriteLine($"  {work}: {Report.Time(_seconds[work])}");
        return times;
    }

    private async Task<double> SendAsync(string call, byte[]? body = null) => (await client.TimeAsync(200, call, body)).Seconds;

    /// <summary>From the request to the last byte of the whole result.</summary>
    private async Task<double> JobAsync(string kind, object request)
    {
        var clock = Stopwatch.StartNew();
        var job = (await client.TimeAsync(202, $"POST /{kind}", Bodies.Json(request))).Answer;
        var path = $"/{kind}/{job["id"]}";
        while ((string)job["status"] is "queued" or "running")
            job = await client.ExpectAsync(200, $"GET {path}?wait=30&summary=true");
        job.Has("{ 'status': 'succeeded' }");
        await SendAsync($"GET {path}");
        var seconds = clock.Elapsed.TotalSeconds;
        await client.ExpectAsync(204, $"DELETE {path}");
        return seconds;
    }
}
