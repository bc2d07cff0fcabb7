namespace FeasibilityService.Api.Tests.Orders;

/// <summary>Replacing orders, stale sessions, forks, ranges of dates and preconditions.</summary>
public sealed class KeepingCurrentTests(HostedService service) : ShopTest(service)
{
    private const string Bar = "{ 'product': 'Bar', 'quantity': 1 }";

    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public async Task Replace_removes_what_the_list_does_not_name_and_so_makes_room(string atomic)
    {
        await OpenSessionAsync(Shop);
        await PutAsync(200, "done", "{ 'product': 'Bar', 'quantity': 78 }");
        await PutAsync(200, "same", Bar);
        await PutAsync(200, "more", Bar);
        string Export(int quantity, string dryRun) => $$"""
            { 'replace': true, 'atomic': {{atomic}}, 'dryRun': {{dryRun}}, 'changes': [
              { 'op': 'set', 'orderId': 'same', 'product': 'Bar', 'quantity': 1 },
              { 'op': 'set', 'orderId': 'more', 'product': 'Bar', 'quantity': 2 },
              { 'op': 'set', 'orderId': 'new', 'product': 'Bar', 'quantity': {{quantity}} }] }
            """;

        await ChangeAsync(200, Export(78, dryRun: "true"), "{ 'accepted': false, 'version': 3, 'removed': 1 }");
        await ChangeAsync(200, Export(77, dryRun: "true"), "{ 'accepted': true, 'version': 3, 'added': 1, 'changed': 1, 'removed': 1 }");
        Assert.Equal("done same more", await ListAsync());
        await ChangeAsync(200, Export(77, dryRun: "false"), "{ 'accepted': true, 'version': 4 }");
        Assert.Equal("same more new", await ListAsync());
    }

    [Fact]
    public async Task One_order_cannot_replace_the_others()
    {
        await OpenSessionAsync(Shop);

        AssertFault(await PutAsync(400, "a?replace=true", Bar), "replace", "not an option");
    }

    [Theory]
    [InlineData("'product': 'Tile'", "'product': 'Brick'", "'product': 'Brick'", "product")]
    [InlineData("'periods': 10", "'periods': 20", "'product': 'Bar', 'release': '2027-01-20'", "release")]
    public async Task What_only_the_newer_revision_has_asks_for_a_rebase(string before, string after, string terms, string member)
    {
        var order = $"{{ {terms}, 'quantity': 1 }}";
        await OpenSessionAsync(Shop);
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Shop.Replace(before, after));

        var refusal = await PutAsync(409, "a?force=true", order, "{ 'code': 'stale-session', 'accepted': false, 'stale': true }");
        AssertFault(refusal, member, "rebase");
        AssertFault(await QuoteAsync(409, order, "{ 'code': 'stale-session' }"), member, "rebase");
        var schedule = $"{{ 'sessionId': '{Id}', 'orders': [{order}] }}";
        AssertFault(await Api.ExpectAsync(409, "POST /schedules", schedule), $"orders[0].{member}", "rebase");
        AssertFault(await PutAsync(400, "a", "{ 'product': 'Gear', 'quantity': 1 }"), "product", "no routing");

        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase");
        await PutAsync(200, "a", order);
    }

    [Fact]
    public async Task A_fork_onto_another_factory_leaves_the_real_session_alone()
    {
        var other = $"{Id}-overtime";
        await OpenSessionAsync(Shop);
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", "{ 'asOf': '2027-01-05' }");
        await PutAsync(200, "a?force=true", "{ 'product': 'Bar', 'quantity': 10, 'due': '2027-01-05' }");
        await Api.ExpectAsync(201, $"PUT /factories/{other}", Shop.Replace("'Saw', 'capacity': 8", "'Saw', 'capacity': 10"));

        await Api.ExpectAsync(201, "POST /sessions", new { id = other, copyFrom = Id, factoryId = other }, $$"""
            { 'factoryId': '{{other}}', 'stale': false, 'version': 0, 'asOf': '2027-01-05', 'orderCount': 1, 'feasible': true }
            """);

        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'stale': false, 'shortfall': 2 }");
        await Api.ExpectAsync(409, $"DELETE /factories/{other}", has: "{ 'code': 'factory-in-use' }");
        await Api.ExpectAsync(404, "POST /sessions", new { copyFrom = Id, factoryId = "none" }, "{ 'code': 'unknown-factory' }");
    }

    [Theory]
    [InlineData("", 8, 0)]
    [InlineData("period=2027-01-06", 8, 3)]
    [InlineData("from=2027-01-04&to=2027-01-05", 16, 10)]
    [InlineData("from=2027-01-05&to=2027-01-06", 16, 3)]
    [InlineData("to=2027-01-06", 24, 13)]
    [InlineData("from=2027-01-06", 64, 3)]
    [InlineData("from=2026-01-01&to=2028-01-01", 80, 14)]
    public async Task Power_unions_sum_the_capacity_of_a_range_and_the_load_confined_to_it(string range, int capacity, int load)
    {
        await OpenSessionAsync(Shop);
        await PutAsync(200, "a", "{ 'product': 'Bar', 'quantity': 10, 'due': '2027-01-05' }");
        await PutAsync(200, "b", "{ 'product': 'Bar', 'quantity': 3, 'release': '2027-01-06', 'due': '2027-01-06' }");
        await PutAsync(200, "c", Bar);

        var ofSession = await Api.ExpectAsync(200, $"GET /sessions/{Id}/power-unions?limit=1&{range}");
        var ofFactory = await Api.ExpectAsync(200, $"GET /factories/{Id}/power-unions?limit=1&{range}");

        ofSession.Has($"{{ 'timeUnit': 'hours', 'items': [{{ 'machines': ['Saw'], 'capacity': {capacity}, 'load': {load} }}] }}");
        ofFactory.Has($"{{ 'items': [{{ 'capacity': {capacity}, 'load': null }}] }}");
    }

    [Theory]
    [InlineData("from=2027-01-06&to=2027-01-05", "to", "before from")]
    [InlineData("from=2027-02-01", "from", "after the horizon")]
    [InlineData("to=Friday", "to", "not a date")]
    [InlineData("period=2027-01-04&to=2027-01-05", "period", "beside")]
    public async Task A_bad_range_names_its_fault(string range, string place, string words)
    {
        await OpenSessionAsync(Shop);

        AssertFault(await Api.ExpectAsync(400, $"GET /sessions/{Id}/power-unions?{range}"), place, words);
    }

    [Fact]
    public async Task A_load_that_is_too_large_only_without_reserve_is_refused_by_name()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", """
            { 'machines': [{ 'id': 'Slow', 'capacity': 1 }, { 'id': 'Hired', 'capacity': 1e10, 'reserve': true }],
              'routings': [{ 'product': 'P', 'machines': ['Slow'], 'loadPerUnit': 1e5 }, { 'product': 'P', 'machines': ['Hired'] }] }
            """);
        await Api.ExpectAsync(201, "POST /sessions", new { id = Id, factoryId = Id, useReserve = true });
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/power-unions?useReserve=false");
        await PutAsync(200, "a", "{ 'product': 'P', 'quantity': 2e9 }");

        AssertFault(await Api.ExpectAsync(400, $"GET /sessions/{Id}/power-unions?useReserve=false"), "useReserve", "Limits:TotalLoad");
        var fork = await Api.ExpectAsync(400, "POST /sessions", new { copyFrom = Id, useReserve = false });
        AssertFault(fork, "orders[a].quantity", "Limits:TotalLoad");
        var rebase = await Api.ExpectAsync(409, $"POST /sessions/{Id}/rebase", new { useReserve = false });
        AssertFault(rebase, "orders[a].quantity", "Limits:TotalLoad");
        await PutAsync(200, "a", "{ 'product': 'P', 'quantity': 1e9 }");
    }

    [Fact]
    public async Task If_None_Match_creates_an_order_only_and_never_holds_back_a_read()
    {
        var onlyNew = ("If-None-Match", "*");
        await OpenSessionAsync(Shop);

        await PutAsync(200, "a", Bar, headers: onlyNew);
        await PutAsync(412, "a", "{ 'product': 'Bar', 'quantity': 2 }", "{ 'code': 'version-mismatch' }", onlyNew);
        await PutAsync(412, "b", Bar, null, onlyNew, ("If-Match", "\"0\""));
        await Api.ExpectAsync(412, $"DELETE /sessions/{Id}", headers: onlyNew);

        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders/a", has: Bar, headers: onlyNew);
        await Api.ExpectAsync(201, "POST /sessions", new { copyFrom = Id }, headers: onlyNew);
    }

    [Theory]
    [InlineData("\"0-gzip\"", 200)]
    [InlineData("W/\"0-br\"", 200)]
    [InlineData("\"1-gzip\"", 412)]
    [InlineData("\"0-other\"", 412)]
    public async Task A_tag_that_a_compressing_gateway_has_changed_still_names_its_version(string tag, int status)
    {
        await OpenSessionAsync(Shop);

        await PutAsync(status, "a", Bar, headers: ("If-Match", tag));
    }
}
