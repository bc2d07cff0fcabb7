using System.Text.Json;

namespace FeasibilityService.Api.Tests;

/// <summary>An overloaded year with rates by machine, which takes minutes to explain.</summary>
internal static class HardPlan
{
    private static readonly Random Random = new(1);
    private static readonly DateOnly Start = new(2027, 1, 4);

    public static object Factory { get; } = new
    {
        horizon = new { start = Start, periods = 365 },
        machines = Enumerable.Range(0, 100).Select(id => new { id, capacity = 8 }).ToArray(),
        routings = Enumerable.Range(0, 1200).Select(row => new
        {
            product = row / 4,
            machines = new[] { (row % 4 * 25) + Random.Next(25) },
            loadPerUnit = Random.Next(100, 200) / 100m,
            weight = Random.Next(9),
        }).ToArray(),
    };

    public static object[] Orders { get; } = [.. Enumerable.Range(0, 30_000).Select(_ => Start.AddDays(Random.Next(335))).Select(release =>
        new { product = Random.Next(300), quantity = 9, release, due = release.AddDays(30) })];
}

public sealed class LongSolveTests
{
    private static readonly object Check = new { factoryId = "hard", orders = HardPlan.Orders };

    [Fact]
    public async Task A_solve_that_runs_out_of_time_is_neither_a_yes_nor_a_no()
    {
        using var service = HostedService.With("Limits:SolveSeconds=1");
        await service.Client.ExpectAsync(201, "PUT /factories/hard", HardPlan.Factory);

        await service.Client.ExpectAsync(503, "POST /feasibility", Check, "{ 'code': 'solver-gave-up', 'feasible': null }");
    }

    [Fact]
    public async Task A_long_solve_blocks_no_other_session_and_stops_when_its_client_leaves()
    {
        using var service = HostedService.With("Limits:SolveSeconds=3600");
        var api = service.Client;
        await api.ExpectAsync(201, "PUT /factories/hard", HardPlan.Factory);
        foreach (var id in new[] { "busy", "other" })
            await api.ExpectAsync(201, "POST /sessions", new { id, factoryId = "hard" });
        var changes = JsonSerializer.SerializeToNode(HardPlan.Orders).AsArray();
        foreach (var (index, change) in changes.Index())
            (change["op"], change["orderId"]) = ("set", index);

        using var leave = new CancellationTokenSource();
        var solving = api.SendAsync("POST /sessions/busy/changes", new { changes, force = true }, [], leave.Token);

        // The solve has begun once a read of its session has to wait.
        var read = api.SendAsync("GET /sessions/busy");
        while (await Task.WhenAny(read, Task.Delay(1000)) == read)
            read = api.SendAsync("GET /sessions/busy");
        await api.ExpectAsync(200, "PUT /sessions/other/orders/a", "{ 'product': 1, 'quantity': 1 }");
        await api.ExpectAsync(200, "GET /health/ready");
        Assert.False(solving.IsCompleted);

        await leave.CancelAsync();
        (await read).Is(200).Has("{ 'orderCount': 0, 'version': 0 }");
    }
}
