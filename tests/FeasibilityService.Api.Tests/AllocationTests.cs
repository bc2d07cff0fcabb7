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
            { 'status': 'succeeded', 'objectiveValue': 6, 'factoryRevision': 1, 'unplaced': null, 'shortfall': null,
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
