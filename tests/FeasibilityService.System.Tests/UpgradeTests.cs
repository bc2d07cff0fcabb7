using System.IO.Compression;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace FeasibilityService.SystemTests;

/// <summary>
/// Fixtures/release-1.0.0 has a dump of each database as that release left it, with allocations in every status, and the answers
/// that it gave on that data. Never make them again: add those of another release.
/// </summary>
public sealed class UpgradeTests : SystemTest
{
    [Theory, OnSqlite, OnPostgres]
    public async Task After_the_migration_every_answer_is_as_the_release_gave_it_and_unfinished_work_goes_on(DatabaseKind kind)
    {
        var service = kind == DatabaseKind.Sqlite ? RestoreSqlite() : await RestorePostgresAsync();
        await RestartAsync(service, "Allocations:Workers=0", "Allocations:KeepHours=100000");
        var client = service.Client;

        var exchanges = JsonNode.Parse(await File.ReadAllTextAsync(PathOf(kind, "json"))).AsArray();
        Assert.Equal(20, exchanges.Count);
        foreach (var exchange in exchanges)
        {
            var headers = exchange["key"] is { } key ? new[] { Shop.Key((string)key) } : [];
            var answer = (await client.SendAsync((string)exchange["call"], (string)exchange["body"], headers)).Is((int)exchange["status"]);

            // The one member that these answers have gained since.
            if (answer["total"] is { } total)
                Assert.Equal(answer["items"].AsArray().Count, (int)total);
            answer.Json.AsObject().Remove("total");
            Assert.True(JsonNode.DeepEquals(exchange["answer"], answer.Json), $"{answer.Call}: {answer}");
        }

        await client.ExpectAsync(200, "GET /allocations/partial?summary=true", has: "{ 'shortfall': 2, 'assignments': null }");
        await RestartAsync(service, "Allocations:Workers=1");

        // 20 of P due on the first day: A takes 16. On Sub the rest costs -5.1 + 7.1 each, which is less than 3 for each day late.
        (await client.AwaitAllocationAsync("queued")).Has("""
            { 'status': 'succeeded', 'objectiveValue': 8, 'assignments': [{ 'machine': 'A', 'quantity': 16 }, { 'machine': 'Sub' }] }
            """);
        var placed = (await client.AwaitAllocationAsync("running"))["assignments"].AsArray();
        Assert.Equal(3000, placed.Sum(assignment => (double)assignment["quantity"]), tolerance: 0.01);
    }

    /// <summary>Remembered answers last a day, so the fixture's are made to last from now.</summary>
    private static string Renewal => $"UPDATE replies SET expires_at = {DateTimeOffset.UtcNow.AddDays(1).ToUnixTimeMilliseconds()}";

    private static string PathOf(DatabaseKind kind, string ending) =>
        Repository.PathOf($"tests/FeasibilityService.System.Tests/Fixtures/release-1.0.0/{kind.ToString().ToLowerInvariant()}.{ending}");

    private static string DumpOf(DatabaseKind kind)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(PathOf(kind, "sql.gz")), CompressionMode.Decompress));
        return $"{reader.ReadToEnd()}\n{Renewal};";
    }

    private ServiceProcess RestoreSqlite()
    {
        var service = Service();
        var path = Path.Combine(service.DataDirectory, "feasibility.db");
        using var connection = new SqliteConnection($"Data Source={path};Pooling=false;Foreign Keys=false");
        connection.Open();
        using var command = new SqliteCommand(DumpOf(DatabaseKind.Sqlite), connection);
        command.ExecuteNonQuery();
        return service;
    }

    private async Task<ServiceProcess> RestorePostgresAsync()
    {
        var connectionString = await ConnectionStringAsync();
        var script = Path.Combine(Own(new TemporaryDirectory()).Path, "dump.sql");
        await File.WriteAllTextAsync(script, DumpOf(DatabaseKind.Postgres));
        await new Shell().RunAsync("psql", "--set=ON_ERROR_STOP=1", $"--file={script}", Postgres.UrlOf(connectionString));
        return Service($"ConnectionStrings:Postgres={connectionString}");
    }
}
