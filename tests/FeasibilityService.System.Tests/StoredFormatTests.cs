using Microsoft.Data.Sqlite;

namespace FeasibilityService.SystemTests;

/// <summary>
/// Fixtures/schema-1.db was written by release 1.0.0, and every later release has to read it. Never make it again: add another.
/// The session "plan" is a snapshot from a rebase and two log entries; "old" was left on the factory's first revision.
/// </summary>
public sealed class StoredFormatTests : SystemTest
{
    private const string Definition = """
        { 'horizon': { 'start': '2027-01-04', 'bucket': 'day', 'periods': 5, 'holidays': ['2027-01-06'] },
          'machines': [{ 'id': 'A', 'capacity': 8, 'type': 'press' }, { 'id': 'Sub', 'capacity': 40, 'reserve': true },
                       { 'id': '旋盤 1', 'capacity': 8, 'speed': 0.5, 'capacityOn': { '2027-01-05': 0 } }],
          'routings': [{ 'product': 'P', 'machines': ['A'], 'loadPerUnit': 0.5 },
                       { 'product': 'P', 'machines': ['Sub'], 'loadPerUnit': 0.5, 'weight': 5 },
                       { 'product': 'Q', 'operation': 'turn', 'machines': ['旋盤 1'] }] }
        """;

    private const string KeyedChange =
        "{'changes':[{'op':'add','orderId':'注文','product':'Q','quantity':4,'release':'2027-01-05','due':'2027-01-07'}]}";

    [Fact]
    public async Task Everything_in_the_first_format_is_read()
    {
        var client = (await CopyOfFixture(age: TimeSpan.Zero).StartAsync()).Client;

        await client.ExpectAsync(200, "GET /factories/works/definition", has: Definition);
        await client.ExpectAsync(200, "PUT /factories/works", Definition, "{ 'revision': 2 }");

        // Sent again, the change gets its first answer and does not count twice.
        var replay = await client.ExpectAsync(200, Shop.Changes, KeyedChange, "{ 'accepted': true, 'version': 3 }", Shop.Key("stored"));
        Assert.Equal("\"3\"", replay.Headers["ETag"]);
        await ExpectSessionsAsync(client);

        await client.ExpectAsync(200, "GET /allocations/finished", has: """
            { 'status': 'succeeded', 'sessionId': 'plan', 'sessionVersion': 4, 'factoryRevision': 2, 'objectiveValue': 0, 'assignments': [
              { 'orderId': 'WH/MO/1', 'machine': 'A', 'period': '2027-01-04', 'quantity': 12.5, 'load': 6.25 },
              { 'orderId': '注文', 'operation': 'turn', 'machine': '旋盤 1', 'period': '2027-01-07', 'quantity': 4, 'load': 8 }] }
            """);

        // 20 of P in one day with reserve: A takes 16, and the rest costs 5 each.
        (await client.AwaitAllocationAsync("queued")).Has("""
            { 'status': 'succeeded', 'objectiveValue': 20,
              'assignments': [{ 'orderIndex': 0, 'machine': 'A', 'quantity': 16 }, { 'orderIndex': 0, 'machine': 'Sub', 'quantity': 4 }] }
            """);
        await client.ExpectAsync(200, "DELETE /sessions/plan/orders/注文", has: "{ 'version': 5 }");
    }

    [Fact]
    public async Task A_day_later_the_key_and_the_finished_allocation_are_pruned_and_the_sessions_stay()
    {
        var service = await CopyOfFixture(age: TimeSpan.FromHours(25)).StartAsync();

        await UntilAsync("it is pruned", async () => (await service.Client.SendAsync("GET /allocations/finished")).Status == 404);

        Assert.Equal(0L, Execute(service, "SELECT count(*) FROM replies"));
        (await service.Client.AwaitAllocationAsync("queued")).Has("{ 'status': 'succeeded' }");
        await ExpectSessionsAsync(service.Client);
    }

    [Fact]
    public async Task A_newer_schema_stops_the_start_with_a_remedy()
    {
        var service = CopyOfFixture(age: TimeSpan.Zero);
        Execute(service, "UPDATE schema_version SET version = 99");

        Assert.Equal(1, await service.RunToExitAsync());
        Assert.Contains("Run the newer release", service.Log);
    }

    private static async Task ExpectSessionsAsync(Client client)
    {
        await client.ExpectAsync(200, "GET /sessions", has: """
            { 'items': [{ 'id': 'old', 'factoryRevision': 1, 'stale': true, 'version': 0, 'useReserve': true, 'asOf': '2027-01-05' },
                        { 'id': 'plan', 'factoryRevision': 2, 'stale': false, 'version': 4, 'useReserve': false, 'feasible': true }] }
            """);
        await client.ExpectAsync(200, "GET /sessions/plan/orders", has: """
            { 'items': [{ 'orderId': 'WH/MO/1', 'product': 'P', 'quantity': 12.5, 'release': null, 'due': '2027-01-04' },
                        { 'orderId': '注文', 'product': 'Q', 'quantity': 4, 'release': '2027-01-05', 'due': '2027-01-07' }] }
            """);
        await client.ExpectAsync(200, "POST /sessions/plan/quote", "{ 'product': 'P', 'due': '2027-01-04' }", "{ 'maxQuantity': 3.5 }");
    }

    private static object? Execute(ServiceProcess service, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Path.Combine(service.DataDirectory, "feasibility.db")};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    /// <summary>A service on a copy whose times are moved, so that it was written <paramref name="age"/> ago on any day.</summary>
    private ServiceProcess CopyOfFixture(TimeSpan age)
    {
        var service = Service();
        File.Copy(
            Repository.PathOf("tests/FeasibilityService.System.Tests/Fixtures/schema-1.db"),
            Path.Combine(service.DataDirectory, "feasibility.db"));
        var written = (long)Execute(service, "SELECT max(created_at) FROM allocations");
        var shift = (DateTimeOffset.UtcNow - age).ToUnixTimeMilliseconds() - written;
        Execute(service, $"""
            UPDATE replies SET expires_at = expires_at + {shift};
            UPDATE allocations SET created_at = created_at + {shift}, finished_at = finished_at + {shift}
            """);
        return service;
    }
}
