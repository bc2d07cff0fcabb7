using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests;

public sealed class SessionTests(HostedService service) : ApiTest(service)
{
    [Fact]
    public async Task A_refusal_describes_the_plan_as_it_would_have_been_and_changes_nothing()
    {
        await OpenSessionAsync(Example1);
        await ChangeAsync(200, "{ 'op': 'add', 'product': '1', 'quantity': 40 }", "{ 'accepted': true, 'version': 1, 'refused': null }");

        var refusal = await ChangeAsync(
            409, "{ 'op': 'remove', 'orderId': '1', 'quantity': 1 }, { 'op': 'add', 'product': '2', 'quantity': 40 }", """
            { 'code': 'capacity-exceeded', 'status': 409, 'accepted': false, 'version': 1, 'stale': false, 'feasible': false,
              'shortfall': 9,
              'bottlenecks': [{ 'machines': ['A', 'B', 'C'], 'products': ['2', '1'] }] }
            """);

        Assert.Equal(("application/problem+json", "\"1\""), (refusal.Headers["Content-Type"], refusal.Headers["ETag"]));
        await Api.ExpectAsync(
            200,
            $"GET /sessions/{Id}/orders",
            has: "{ 'items': [{ 'orderId': '1', 'quantity': 40, 'effectiveDue': null }], 'next': null }");
    }

    [Fact]
    public async Task The_version_rises_only_when_something_changes()
    {
        await OpenSessionAsync(Example1);
        const string Set = "{ 'op': 'set', 'orderId': 'a', 'product': '1', 'quantity': 5 }";

        await ChangeAsync(200, Set, "{ 'accepted': true, 'version': 0 }", "'dryRun': true");
        await ChangeAsync(200, Set.Replace("5", "500"), "{ 'accepted': false, 'version': 0, 'shortfall': 440 }", "'dryRun': true");
        await ChangeAsync(200, Set, "{ 'version': 1 }");
        await ChangeAsync(200, Set, "{ 'version': 1 }");
        await ChangeAsync(200, "", "{ 'version': 1 }");
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", has: "{ 'version': 1 }");
        await Api.ExpectAsync(200, $"DELETE /sessions/{Id}/orders/a?dryRun=true", has: "{ 'version': 1 }");
        await Api.ExpectAsync(200, $"DELETE /sessions/{Id}/orders/a", has: "{ 'version': 2 }");
    }

    [Fact]
    public async Task Stacking_passes_over_each_change_that_cannot_be_made()
    {
        await OpenSessionAsync(Example1);

        await ChangeAsync(
            200,
            """
            { 'op': 'add', 'orderId': 'a', 'product': '1', 'quantity': 60 }, { 'op': 'add', 'orderId': 'a', 'product': '2', 'quantity': 1 },
            { 'op': 'remove', 'orderId': 'b' }, { 'op': 'remove', 'orderId': 'a', 'quantity': 61 }, { 'op': 'add', 'orderId': 'a',
              'quantity': 1 },
            { 'op': 'add', 'product': '2', 'quantity': 10 }
            """,
            """
            { 'accepted': false, 'version': 1, 'feasible': true,
              'refused': [{ 'index': 1, 'orderId': 'a', 'code': 'order-mismatch' }, { 'index': 2, 'code': 'unknown-order' },
                          { 'index': 3, 'code': 'quantity-exceeds-order' }, { 'index': 4, 'code': 'capacity-exceeded' }] }
            """,
            "'atomic': false");
    }

    [Fact]
    public async Task A_stale_session_takes_removals_and_additions_only_on_request()
    {
        await OpenSessionAsync(Example1);
        const string Add = "{ 'op': 'add', 'product': '1', 'quantity': 20 }";
        await ChangeAsync(200, Add);
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Example1.Replace("50", "0"));

        Assert.Contains("rebase", (await ChangeAsync(409, Add, "{ 'code': 'stale-session', 'stale': true }")).Text);
        await ChangeAsync(200, "{ 'op': 'remove', 'orderId': '1', 'quantity': 5 }", "{ 'stale': true }");
        await ChangeAsync(200, Add, "{ 'feasible': true }", "'allowStale': true");
        await Api.ExpectAsync(
            200, $"POST /sessions/{Id}/rebase", has: "{ 'stale': false, 'factoryRevision': 2, 'version': 4, 'shortfall': 25 }");
    }

    [Fact]
    public async Task Rolling_the_horizon_forward_loses_no_order()
    {
        await OpenSessionAsync(Dated("2027-01-04", 10));
        await ChangeAsync(200, """
            { 'op': 'set', 'orderId': 'overdue', 'product': '1', 'quantity': 9, 'release': '2027-01-04', 'due': '2027-01-05' },
            { 'op': 'set', 'orderId': 'far', 'product': '1', 'quantity': 9, 'due': '2027-01-18' }
            """);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders/far", has: "{ 'effectiveDue': '2027-01-13' }");

        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Dated("2027-01-11", 10));
        await Api.ExpectAsync(
            200, $"POST /sessions/{Id}/rebase", "{ 'asOf': '2027-01-12' }", "{ 'orderCount': 2, 'asOf': '2027-01-12', 'shortfall': 1 }");

        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders", has: """
            { 'items': [{ 'orderId': 'overdue', 'due': '2027-01-05', 'effectiveDue': '2027-01-12' }, { 'orderId': 'far',
              'effectiveDue': '2027-01-18' }] }
            """);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/power-unions", has: "{ 'items': [{ 'load': 9, 'capacity': 8 }] }");
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/power-unions?period=2027-01-13", has: "{ 'items': [{ 'load': 0 }] }");
    }

    [Fact]
    public async Task A_rebase_names_the_orders_that_it_would_make_invalid()
    {
        await OpenSessionAsync(Dated("2027-01-04", 10));
        await ChangeAsync(200, """
            { 'op': 'set', 'orderId': 'fine', 'product': '1', 'quantity': 1 },
            { 'op': 'set', 'orderId': 'late', 'product': '1', 'quantity': 1, 'release': '2027-01-13' }
            """);
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Dated("2027-01-04", 5));

        var refusal = await Api.ExpectAsync(409, $"POST /sessions/{Id}/rebase", has: "{ 'code': 'invalid-orders' }");

        Assert.Equal("orders[late].release", Assert.Single(refusal["errors"].AsObject()).Key);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'factoryRevision': 1, 'stale': true, 'orderCount': 2, 'version': 1 }");
    }

    [Fact]
    public async Task A_fork_with_reserve_shows_what_reserve_would_do()
    {
        await OpenSessionAsync(Example1.Replace("'capacity': 50", "'capacity': 50, 'reserve': true"));
        await ChangeAsync(
            200, "{ 'op': 'add', 'product': '1', 'quantity': 15 }", "{ 'shortfall': 5, 'feasibleWithReserve': true }", "'force': true");
        await ChangeAsync(409, "{ 'op': 'add', 'product': '1', 'quantity': 46 }", "{ 'feasibleWithReserve': false }");

        await Api.ExpectAsync(
            201,
            "POST /sessions",
            new { id = $"{Id}-b", copyFrom = Id, useReserve = true },
            "{ 'version': 0, 'orderCount': 1, 'feasible': true }");
        await Api.ExpectAsync(200, $"PUT /sessions/{Id}-b/orders/more", "{ 'product': '2', 'quantity': 55 }");

        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'orderCount': 1, 'feasible': false, 'useReserve': false }");
        await Api.ExpectAsync(409, "POST /sessions", new { id = Id, factoryId = Id }, "{ 'code': 'id-taken' }");
    }

    [Fact]
    public async Task A_quote_has_only_the_members_that_were_asked_for()
    {
        await OpenSessionAsync(
            Dated("2027-01-04", 2).Replace("['A'] }]", "['A'] }, { 'product': 'free', 'machines': ['A'], 'loadPerUnit': 0 }]"));
        async Task<string> QuoteAsync(string body) =>
            (await Api.ExpectAsync(200, $"POST /sessions/{Id}/quote", body)).Text.Replace('"', '\'');

        Assert.Equal("{'version':0,'stale':false,'maxQuantity':null}", await QuoteAsync("{ 'product': 'free' }"));
        Assert.Equal(
            "{'version':0,'stale':false,'maxQuantity':16,'fits':true,'earliestDate':'2027-01-05'}",
            await QuoteAsync("{ 'product': 1, 'quantity': 16 }"));
        var never = await QuoteAsync("{ 'product': 1, 'quantity': 17 }");
        Assert.StartsWith("{'version':0,'stale':false,'maxQuantity':16,'fits':false,'shortfall':1,", never);
        Assert.EndsWith(",'earliestDate':null}", never);
    }

    [Fact]
    public async Task Order_ids_survive_the_path_and_paging_survives_removals()
    {
        await OpenSessionAsync(Example1);
        string[] ids = ["WH/MO/1", "WH%2FMO%2F1", "100% 旋盤", "a+b?c#d", "=1+1", "back\\slash"];
        foreach (var (index, id) in ids.Index())
        {
            await Api.ExpectAsync(
                200, $"PUT /sessions/{Id}/orders/{Uri.EscapeDataString(id)}", new { product = 1 + (index % 2), quantity = 1 });
        }

        var first = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?limit=2");
        await Api.ExpectAsync(200, $"DELETE /sessions/{Id}/orders/{Uri.EscapeDataString(ids[0])}");
        var rest = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?cursor={first["next"]}");

        Assert.Equal(ids, first["items"].AsArray().Concat(rest["items"].AsArray()).Select(order => (string)order["orderId"]));
        Assert.Equal(3, (await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?product=2"))["items"].AsArray().Count);
    }

    [Fact]
    public async Task Deleting_the_order_with_two_dots_for_an_id_does_not_delete_the_session()
    {
        await OpenSessionAsync(Example1);
        await ChangeAsync(200, "{ 'op': 'add', 'orderId': '..', 'product': '1', 'quantity': 1 }");

        await Api.ExpectAsync(400, $"DELETE /sessions/{Id}/orders/%2E%2E");

        await ChangeAsync(200, "{ 'op': 'remove', 'orderId': '..' }", "{ 'version': 2 }");
    }

    [Fact]
    public async Task Concurrent_requests_never_promise_more_than_there_is()
    {
        await OpenSessionAsync(Example1);

        var answers = await Task.WhenAll(Enumerable.Range(0, 200).Select(i =>
            Api.SendAsync($"PUT /sessions/{Id}/orders/o{i}", new { product = 1 + (i % 2), quantity = 1 })));

        Assert.Equal(
            Enumerable.Range(1, 70), answers.Where(answer => answer.Status == 200).Select(answer => (int)answer["version"]).Order());
        Assert.Equal(130, answers.Count(answer => answer.Status == 409));
    }

    [Fact]
    public async Task A_deleted_session_is_gone_and_frees_its_id_and_its_factory()
    {
        await OpenSessionAsync(Example1);
        await ChangeAsync(200, "{ 'op': 'add', 'product': '1', 'quantity': 1 }");
        await Api.ExpectAsync(409, $"DELETE /factories/{Id}", has: "{ 'code': 'factory-in-use' }");

        await Api.ExpectAsync(204, $"DELETE /sessions/{Id}");

        await Api.ExpectAsync(404, $"GET /sessions/{Id}", has: "{ 'code': 'unknown-session' }");
        await Api.ExpectAsync(204, $"DELETE /factories/{Id}");
        await OpenSessionAsync(Example1);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'orderCount': 0, 'version': 0 }");
    }

    private static string Dated(string start, int days) => $$"""
        { 'horizon': { 'start': '{{start}}', 'bucket': 'day', 'periods': {{days}} },
          'machines': [{ 'id': 'A', 'capacity': 8 }], 'routings': [{ 'product': '1', 'machines': ['A'] }] }
        """;

    private Task<Answer> ChangeAsync(int status, string changes, string? has = null, string option = "'explain': true") =>
        Api.ExpectAsync(status, $"POST /sessions/{Id}/changes", $"{{ 'changes': [{changes}], {option} }}", has);
}
