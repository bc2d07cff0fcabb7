using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Testing;

namespace FeasibilityService.Benchmarks.Service;

/// <summary>The rates of small requests over 32 connections, on default settings.</summary>
internal static class SmallRequests
{
    private const string Accepted = "\"accepted\":true";
    private const string Rates = "Requests over 32 connections | Rate and latency";

    public static async Task OnSqliteAsync(Report report)
    {
        using var service = await ServiceProcess.RunAsync();
        await OpenSessionsAsync(service.Client);
        var check = LoadGenerator.Request(
            "POST /feasibility", """{"factoryId":"s0","orders":[{"product":"P0","quantity":40},{"product":"P1","quantity":40}]}""");

        var results = Interleave(
            seconds => LoadGenerator.Run(_ => (service.Address, [LoadGenerator.Request("GET /health/live")]), "ok", seconds),
            seconds => LoadGenerator.Run(_ => (service.Address, [check]), "\"feasible\":true", seconds),
            seconds => Changes(service.Client, connection => (service.Address, 0), seconds),
            seconds => Changes(service.Client, connection => (service.Address, connection), seconds));

        var health = results[0];
        report.Relate(results[1].PerSecond / health.PerSecond, "Small `POST /feasibility`", $"{results[1]}", "`/health/live`", $"{health}");
        report.Relate(
            results[2].PerSecond / health.PerSecond, "Durable change, one session", $"{results[2]}", "`/health/live`", $"{health}");
        report.Relate(
            results[3].PerSecond / health.PerSecond, "Durable change, 32 sessions", $"{results[3]}", "`/health/live`", $"{health}");
    }

    public static async Task OnPostgresAsync(Report report)
    {
        if (Programs.Find("postgres") is null)
        {
            report.Row(Rates, "Two replicas on PostgreSQL | not measured: PostgreSQL is not installed");
            return;
        }

        await using var postgres = new PostgresServer();
        var setting = $"ConnectionStrings:Postgres={await postgres.CreateDatabaseAsync()}";
        using ServiceProcess first = await ServiceProcess.RunAsync(setting), second = await ServiceProcess.RunAsync(setting);
        await OpenSessionsAsync(first.Client);
        Uri Replica(int connection) => connection % 2 == 0 ? first.Address : second.Address;
        var check = LoadGenerator.Request("POST /feasibility", """{"factoryId":"s0","orders":[{"product":"P0","quantity":40}]}""");

        var results = Interleave(
            seconds => LoadGenerator.Run(connection => (Replica(connection), [check]), "\"feasible\":true", seconds),
            seconds => Changes(first.Client, connection => (Replica(connection), 0), seconds),
            seconds => Changes(first.Client, connection => (Replica(connection), connection % 2), seconds),
            seconds => Changes(first.Client, connection => (Replica(connection), connection), seconds));
        string[] names = ["checks", "changes, one session through both", "changes, one session on each", "changes, 32 sessions"];
        foreach (var (name, result) in names.Zip(results))
            report.Row(Rates, $"Two replicas on PostgreSQL: {name} | {result}");
    }

    private static async Task OpenSessionsAsync(Client client)
    {
        await client.OpenAsync("s0", Plants.NestedSets());
        for (var i = 1; i < LoadGenerator.Connections; i++)
            await client.ExpectAsync(201, "POST /sessions", new { id = $"s{i}", factoryId = "s0" });
    }

    /// <summary>Warms each up, then takes turns three times, and keeps the median rate of each.</summary>
    private static Throughput[] Interleave(params Func<double, Throughput>[] loads)
    {
        Array.ForEach(loads, load => load(5));
        var rounds = Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(loads, load => load(3))).ToList();
        return [.. loads.Select((_, i) => rounds.Select(round => round[i]).OrderBy(result => result.PerSecond).ElementAt(1))];
    }

    /// <summary>Each connection adds and removes an order of its own. The sessions' versions have to count every request.</summary>
    private static Throughput Changes(Client client, Func<int, (Uri Address, int Session)> targetOf, double seconds)
    {
        long Versions() => client.ExpectAsync(200, "GET /sessions").Result["items"].AsArray().Sum(session => (long)session["version"]);
        byte[] Change(int connection, string members) =>
            LoadGenerator.Request(
                $"POST /sessions/s{targetOf(connection).Session}/changes", $$"""{"changes":[{"orderId":"o{{connection}}",{{members}}}]}""");

        var before = Versions();
        var result = LoadGenerator.Run(
            i => (
                targetOf(i).Address,
                [Change(i, $"\"op\":\"add\",\"product\":\"P{i % 30}\",\"quantity\":5"), Change(i, "\"op\":\"remove\"")]),
            Accepted,
            seconds);
        Report.Require(Versions() - before == result.Count, "the versions do not count the changes");
        return result;
    }
}
