using System.Text.Json.Nodes;
using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests;

public sealed class RepairTests(HostedService service) : ApiTest(service)
{
    private const string TwoSteps = """
        { 'horizon': { 'start': '2027-01-04', 'periods': 12, 'workdays': ['mon', 'tue', 'wed', 'thu', 'fri'] },
          'machines': [{ 'id': 'Saw', 'capacity': 8 }, { 'id': 'Mill', 'capacity': 8 }, { 'id': 'Presses', 'capacity': 4, 'units': 2 }],
          'routings': [{ 'product': 'P', 'operation': 'saw', 'step': 1, 'machines': ['Saw'] },
                       { 'product': 'P', 'operation': 'mill', 'step': 2, 'machines': ['Mill', 'Saw'] },
                       { 'product': 'M', 'machines': ['Mill'] }, { 'product': 'Q', 'machines': ['Presses'] }] }
        """;

    [Fact]
    public async Task The_delays_posted_as_they_are_make_the_session_fit_and_keep_every_other_term()
    {
        const string Terms = """
            'orderId': 'begun', 'product': 'P', 'quantity': 8, 'release': '2027-01-05', 'priority': 2,
            'operations': [{ 'operation': 'saw', 'remaining': 0 }, { 'operation': 'mill', 'remaining': 6, 'machine': 'Mill' }]
            """;
        await OpenAsync(
            TwoSteps,
            $"{Terms}, 'due': '2027-01-05'",
            "'orderId': 'key', 'product': 'M', 'quantity': 8, 'release': '2027-01-05', 'due': '2027-01-05', 'priority': 1",
            "'orderId': 'huge', 'product': 'Q', 'quantity': 500");

        var repair = (await RepairAsync("'strategy': 'delay'")).Has("""
            { 'status': 'succeeded', 'version': 1, 'delayCount': 2, 'removalCount': 1,
              'delays': [{ 'orderId': 'begun', 'priority': 2, 'due': '2027-01-05', 'newDue': '2027-01-06' }, { 'orderId': 'huge' }] }
            """);

        Assert.Contains("\"newDue\":null", repair.Text, StringComparison.Ordinal);
        var path = $"/repairs/{repair["id"]}";
        var atVersion = ("If-Match", $"\"{repair["version"]}\"");
        await Api.ExpectAsync(200, $"GET {path}?summary=true", has: "{ 'delayCount': 2, 'delays': null, 'changes': null }");
        Assert.Equal(["orderId,priority,due,newDue", "begun,2,2027-01-05,2027-01-06", "huge,,,"], await Api.CsvAsync(path));
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", Posted(repair["changes"]), "{ 'feasible': true }", atVersion);
        await Api.ExpectAsync(
            200, $"GET /sessions/{Id}/orders", has: $"{{ 'items': [{{ {Terms}, 'due': '2027-01-06' }}, {{ 'orderId': 'key' }}] }}");
    }

    [Fact]
    public async Task The_sessions_date_holds_so_overdue_work_gets_dates_from_today()
    {
        await OpenAsync(TwoSteps, "'orderId': 'overdue', 'product': 'M', 'quantity': 12, 'due': '2027-01-05'");
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", "{ 'asOf': '2027-01-08' }");

        (await RepairAsync("'strategy': 'delay'")).Has("{ 'version': 2, 'delays': [{ 'newDue': '2027-01-11' }] }");
    }

    [Fact]
    public async Task On_a_stale_session_it_says_that_it_does_not_know_the_breakdown()
    {
        await OpenAsync(Example1, "'orderId': 'a', 'product': '1', 'quantity': 60");
        await Api.ExpectAsync(200, $"POST /factories/{Id}/capacity", "{ 'changes': [{ 'machine': 'A', 'capacity': 0 }] }");

        (await RepairAsync("'strategy': 'delay'")).Has("{ 'stale': true, 'delayCount': 0 }");
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", "{}");
        (await RepairAsync("'strategy': 'delay'")).Has("{ 'stale': null, 'delayCount': 1 }");
    }

    [Fact]
    public async Task Overtime_posted_as_it_is_opens_a_Saturday_for_each_unit_and_makes_the_session_fit()
    {
        await OpenAsync(TwoSteps, "'orderId': 'a', 'product': 'Q', 'quantity': 48, 'due': '2027-01-10'");

        var repair = await RepairAsync("""
            'strategy': 'overtime',
            'overtime': [{ 'machine': 'Presses', 'max': 1, 'from': '2027-01-08' },
                         { 'machine': 'Presses', 'max': 4, 'cost': 3, 'on': ['sat'] }]
            """);

        repair.Has("""
            { 'shortfall': 0, 'cost': 20, 'bottlenecks': [], 'delays': null,
              'capacityChanges': [{ 'machine': 'Presses', 'from': '2027-01-08', 'add': 1 }, { 'from': '2027-01-09', 'add': 3 }] }
            """);
        Assert.Equal(["machine,from,add", "Presses,2027-01-08,1", "Presses,2027-01-09,3"], await Api.CsvAsync($"/repairs/{repair["id"]}"));
        await Api.ExpectAsync(200, $"POST /factories/{Id}/capacity", Posted(repair["capacityChanges"]));
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", "{}", "{ 'feasible': true }");
    }

    [Fact]
    public async Task Without_a_horizon_overtime_has_no_dates_and_a_delay_is_a_removal()
    {
        await OpenAsync(Example1, "'orderId': 'a', 'product': '1', 'quantity': 65");

        (await RepairAsync("'strategy': 'delay'")).Has("{ 'changes': [{ 'op': 'remove', 'orderId': 'a', 'quantity': null }] }");
        var repair = await RepairAsync("'strategy': 'overtime', 'overtime': [{ 'machine': 'A', 'max': 2 }]");

        repair.Has("{ 'shortfall': 3, 'bottlenecks': [{ 'machines': ['A', 'B'] }], 'capacityChanges': [{ 'from': null, 'add': 2 }] }");
        await Api.ExpectAsync(200, $"POST /factories/{Id}/capacity", Posted(repair["capacityChanges"]));
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", "{}", "{ 'shortfall': 3 }");
    }

    [Fact]
    public async Task Overtime_names_the_orders_that_are_late_even_alone()
    {
        await OpenAsync(TwoSteps, "'orderId': 'a', 'product': 'P', 'quantity': 8, 'due': '2027-01-04'");

        (await RepairAsync("'strategy': 'overtime', 'overtime': []"))
            .Has("{ 'lateOrderCount': 1, 'lateOrders': [{ 'orderId': 'a', 'orderIndex': null, 'earliestDate': '2027-01-05' }] }");
    }

    [Theory]
    [InlineData("'timeLimitSeconds': 1", "strategy", "required")]
    [InlineData("'strategy': 'delay', 'timeLimitSeconds': -1", "timeLimitSeconds", "above 0")]
    [InlineData("'strategy': 'delay', 'overtime': [{ 'machine': 'A', 'max': 1 }]", "overtime", "only with")]
    [InlineData("'strategy': 'overtime'", "overtime", "required")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'X', 'max': 1 }]", "overtime[0].machine", "'X'")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'A' }]", "overtime[0].max", "required")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'A', 'max': -1 }]", "overtime[0].max", "negative")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'A', 'max': 4e12 }]", "overtime", "Limits:TotalLoad")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'A', 'max': 1, 'cost': -1 }]", "overtime[0].cost", "from 0")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'A', 'max': 1, 'on': ['sat'] }]", "overtime[0].on", "horizon")]
    [InlineData("'strategy': 'overtime', 'overtime': [{ 'machine': 'A', 'max': 1, 'to': '2027-01-04' }]", "overtime[0].to", "horizon")]
    public async Task A_wrong_request_is_named(string members, string place, string cause)
    {
        await OpenSessionAsync(Example1);

        var answer = await Api.ExpectAsync(400, "POST /repairs", $"{{ 'sessionId': '{Id}', {members} }}");

        Assert.Contains(cause, (string?)answer["errors"][place]?[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task At_its_time_limit_it_fails_and_proposes_nothing()
    {
        await OpenSessionAsync(TwoSteps);
        var changes = Enumerable.Range(0, 20_000)
            .Select(orderId => new { op = "set", orderId, product = "P", quantity = 1, priority = orderId + 1 });
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", new { changes, force = true });

        var repair = await RepairAsync("'strategy': 'delay', 'timeLimitSeconds': 0.0001");

        Assert.Contains("time limit", (string)repair.Has("{ 'status': 'failed', 'changes': null }")["error"], StringComparison.Ordinal);
        await Api.ExpectAsync(409, $"GET /repairs/{repair["id"]}", null, "{ 'code': 'no-changes' }", ("Accept", "text/csv"));
    }

    private static object Posted(JsonNode changes) => new { changes };

    private Task<Answer> RepairAsync(string members) => Api.RunJobAsync("repairs", $"{{ 'sessionId': '{Id}', {members} }}");

    private async Task OpenAsync(string factory, params string[] orders)
    {
        await OpenSessionAsync(factory);
        var changes = string.Join(", ", orders.Select(order => $"{{ 'op': 'set', {order} }}"));
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", $"{{ 'force': true, 'changes': [{changes}] }}");
    }
}
