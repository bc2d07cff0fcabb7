namespace FeasibilityService.Api.Tests;

public sealed class AllocationTests(HostedService service) : ApiTest(service)
{
    [Fact]
    public async Task Assignments_are_in_the_machines_own_time_with_their_period()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", """
            { 'horizon': { 'start': '2027-01-04', 'bucket': 'week', 'periods': 2 },
              'machines': [{ 'id': 'A', 'capacity': 8, 'speed': 0.5 }, { 'id': 'X', 'capacity': 8, 'reserve': true }],
              'routings': [{ 'product': 'P', 'operation': 'cut', 'machines': ['A', 'X'], 'weight': 2 }] }
            """);

        var result = await Api.AllocateAsync(
            $"{{ 'factoryId': '{Id}', 'orders': [{{ 'orderId': 'a', 'product': 'P', 'quantity': 3, 'release': '2027-01-12' }}] }}");

        result.Has("""
            { 'status': 'succeeded', 'objectiveValue': 6, 'factoryRevision': 1, 'unplaced': null, 'shortfall': null, 'notes': null,
              'assignments': [{ 'orderIndex': 0, 'orderId': 'a', 'product': 'P', 'operation': 'cut', 'machine': 'A',
                'period': '2027-01-11', 'quantity': 3, 'load': 6 }],
              'machines': [{ 'machine': 'A', 'period': '2027-01-04', 'load': 0, 'capacity': 8 }, { 'period': '2027-01-11', 'load': 6,
                'capacity': 8 }] }
            """);
    }

    [Fact]
    public async Task An_overloaded_session_is_infeasible_unless_a_partial_allocation_is_asked_for()
    {
        await OpenSessionAsync(Example1);
        await Api.ExpectAsync(200, $"PUT /sessions/{Id}/orders/a?force=true", "{ 'product': '1', 'quantity': 65 }");

        (await Api.AllocateAsync(new { sessionId = Id }))
            .Has("{ 'status': 'infeasible', 'shortfall': 5, 'bottlenecks': [{ 'machines': ['A', 'B'] }], 'assignments': null }");
        (await Api.AllocateAsync(new { sessionId = Id, partial = true })).Has("""
            { 'status': 'succeeded', 'sessionVersion': 1, 'shortfall': 5, 'unplaced': [{ 'orderId': 'a', 'orderIndex': null,
              'quantity': 5 }],
              'assignments': [{ 'machine': 'A', 'quantity': 10 }, { 'machine': 'B', 'quantity': 50 }] }
            """);
    }

    [Fact]
    public async Task With_steps_it_names_late_orders_and_says_that_it_is_a_view_of_capacity()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", """
            { 'horizon': { 'start': '2027-01-04', 'periods': 3 }, 'machines': [{ 'id': 'A', 'capacity': 8 }, { 'id': 'B', 'capacity': 8 }],
              'routings': [{ 'product': 'P', 'step': 1, 'machines': ['A'] }, { 'product': 'P', 'step': 2, 'machines': ['B'] }] }
            """);
        var orders = new[] { new { product = "P", quantity = 8, due = "2027-01-04" } };

        var refused = await Api.AllocateAsync(new { factoryId = Id, orders });
        var partial = await Api.AllocateAsync(new { factoryId = Id, orders, partial = true });

        const string Late = "'shortfall': 0, 'lateOrderCount': 1, 'lateOrders': [{ 'orderIndex': 0, 'earliestDate': '2027-01-05' }]";
        refused.Has($"{{ 'status': 'infeasible', {Late} }}");
        partial.Has($"{{ 'status': 'succeeded', {Late}, 'assignments': [{{ 'period': '2027-01-04' }}, {{ 'period': '2027-01-05' }}] }}");
        Assert.Contains("view of capacity", (string)partial["notes"][0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_long_result_is_the_same_as_JSON_as_CSV_and_from_a_cancel()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);
        var random = new Random(1);
        var orders = Enumerable.Range(0, 10_000)
            .Select(_ => new { orderId = $"旋盤 {random.GetHexString(random.Next(1, 190))}", product = "1", quantity = 0.01 })
            .ToList();

        var result = await Api.AllocateAsync(new { id = Id, factoryId = Id, orders, partial = true });

        var ids = result["assignments"].AsArray().Concat(result["unplaced"].AsArray()).Select(part => (string)part["orderId"]).ToList();
        Assert.Equal(orders.Select(order => order.orderId).Order(), ids.Order());
        Assert.Equal(ids, (await Api.CsvAsync($"/allocations/{Id}")).Skip(1).Select(row => row.Split(',')[1]));
        Assert.Equal(result.Text, (await Api.ExpectAsync(200, $"POST /allocations/{Id}/cancel", null, null, ("Idempotency-Key", Id))).Text);
    }

    [Fact]
    public async Task The_queue_is_bounded_and_a_cancel_ends_a_long_poll()
    {
        using var idle = HostedService.With("Allocations:Workers=0", "Allocations:Queue=1");
        var api = idle.Client;
        await api.ExpectAsync(201, "PUT /factories/f", Example1);
        var queued = await api.ExpectAsync(
            202, "POST /allocations", "{ 'id': 'first', 'factoryId': 'f', 'orders': [] }", "{ 'status': 'queued' }");

        var full = await api.ExpectAsync(429, "POST /allocations", "{ 'factoryId': 'f', 'orders': [] }", "{ 'code': 'queue-full' }");
        var poll = api.ExpectAsync(200, $"GET {queued.Headers["Location"]}?wait=30", has: "{ 'status': 'cancelled' }");
        await api.ExpectAsync(200, "POST /allocations/first/cancel", has: "{ 'status': 'cancelled' }");
        await poll;

        Assert.Contains("Retry-After", full.Headers);
        await api.ExpectAsync(409, "POST /allocations", "{ 'id': 'first', 'factoryId': 'f', 'orders': [] }");
        await api.ExpectAsync(202, "POST /allocations", "{ 'id': 'second', 'factoryId': 'f', 'orders': [] }");
        await api.ExpectAsync(204, "DELETE /allocations/first");
        await api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [{ 'id': 'second', 'status': 'queued' }] }");
    }

    [Fact]
    public async Task Running_out_of_time_is_a_failure_and_a_cancel_frees_the_worker()
    {
        using var single = HostedService.With("Allocations:Workers=1");
        var api = single.Client;
        await api.ExpectAsync(201, "PUT /factories/hard", HardPlan.Factory);

        var late = await api.AllocateAsync(new { factoryId = "hard", orders = HardPlan.Orders, partial = true, timeLimitSeconds = 0.05 });
        Assert.Contains("time limit", (string)late.Has("{ 'status': 'failed' }")["error"]);

        await api.ExpectAsync(
            202,
            "POST /allocations",
            new { id = "long", factoryId = "hard", orders = HardPlan.Orders, partial = true, timeLimitSeconds = 3600 });
        while ((string)(await api.SendAsync("GET /allocations/long?wait=0.1"))["status"] == "queued")
            await api.ExpectAsync(200, "GET /health/ready");
        await api.ExpectAsync(200, "POST /allocations/long/cancel", has: "{ 'status': 'cancelled' }");
        (await api.AllocateAsync("{ 'factoryId': 'hard', 'orders': [] }")).Has("{ 'status': 'succeeded' }");
    }
}
