using System.IO.Pipelines;
using System.Text;
using FeasibilityService.Api.Schedules;
using FeasibilityService.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace FeasibilityService.Api.Tests;

public sealed class ScheduleTests(HostedService service) : ApiTest(service)
{
    private const string Line = """
        { 'timeUnit': 'hours', 'horizon': { 'start': '2027-01-04', 'periods': 5 },
          'machines': [{ 'id': 'Saw', 'capacity': 8 }, { 'id': 'Mill', 'capacity': 8 }],
          'routings': [{ 'product': 'P', 'operation': 'saw', 'step': 1, 'machines': ['Saw'], 'setup': 1, 'split': false },
                       { 'product': 'P', 'operation': 'mill', 'step': 2, 'machines': ['Mill'], 'split': false },
                       { 'product': 'M', 'machines': ['Mill'] }] }
        """;

    [Fact]
    public async Task It_gives_runs_in_step_order_a_summary_without_them_and_a_dispatch_list()
    {
        await OpenSessionAsync(Line);
        await Api.ExpectAsync(200, $"PUT /sessions/{Id}/orders/SO-1", "{ 'product': 'P', 'quantity': 5, 'due': '2027-01-05' }");

        var schedule = await ScheduleAsync($"'sessionId': '{Id}'");

        schedule.Has("""
            { 'status': 'succeeded', 'outcome': 'onTime', 'proof': null, 'lateOrderCount': 0, 'timeUnit': 'hours', 'stage': null,
              'finish': { 'period': '2027-01-05', 'offset': 3 }, 'quotedOrders': null,
              'orders': [{ 'orderId': 'SO-1', 'orderIndex': null, 'product': 'P', 'due': '2027-01-05', 'periodsLate': 0 }],
              'runs': [{ 'orderId': 'SO-1', 'operation': 'saw', 'machine': 'Saw', 'unit': 1, 'quantity': 5, 'end': { 'offset': 6 } },
                       { 'operation': 'mill', 'start': { 'period': '2027-01-04', 'offset': 6 } }] }
            """);
        await Api.ExpectAsync(
            200, $"GET /schedules/{schedule["id"]}?summary=true", has: "{ 'outcome': 'onTime', 'orders': null, 'runs': null }");
        string[] dispatchList =
        [
            "machine,unit,startPeriod,startOffset,endPeriod,endOffset,orderIndex,orderId,product,operation,quantity",
            "Saw,1,2027-01-04,0,2027-01-04,6,,SO-1,P,saw,5",
            "Mill,1,2027-01-04,6,2027-01-05,3,,SO-1,P,mill,5",
        ];
        Assert.Equal(dispatchList, await Api.CsvAsync($"/schedules/{schedule["id"]}"));
    }

    [Fact]
    public async Task Orders_beside_a_session_are_named_by_their_index_also_in_the_proof_and_the_summary()
    {
        await OpenSessionAsync(Line);
        await Api.ExpectAsync(200, $"PUT /sessions/{Id}/orders/SO-1", "{ 'product': 'M', 'quantity': 1 }");

        var schedule = await ScheduleAsync($"'sessionId': '{Id}', 'orders': [{{ 'product': 'P', 'quantity': 5, 'due': '2027-01-04' }}]");

        schedule.Has("{ 'orders': [{ 'orderId': 'SO-1', 'orderIndex': null }, { 'orderIndex': 0 }] }");
        await Api.ExpectAsync(200, $"GET /schedules/{schedule["id"]}?summary=true", has: """
            { 'outcome': 'impossible', 'proof': 'lateOrder', 'lateOrders': [{ 'orderIndex': 0, 'earliestDate': '2027-01-05' }],
              'quotedOrders': [{ 'orderIndex': 0, 'periodsLate': 1 }] }
            """);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'version': 1, 'orderCount': 1 }");
    }

    [Fact]
    public async Task An_order_beyond_the_horizon_has_a_finish_of_null_and_the_bottleneck_is_the_proof()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Line);

        var schedule = await ScheduleAsync($"'factoryId': '{Id}', 'asOf': '2027-01-08', 'orders': [{{ 'product': 'M', 'quantity': 9 }}]");

        schedule.Has("{ 'outcome': 'impossible', 'proof': 'bottleneck', 'runs': [] }")
            .Has("{ 'shortfall': 1, 'bottlenecks': [{ 'machines': ['Mill'] }] }");
        Assert.Contains("\"finish\":null", schedule.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_only_a_search_can_rule_out_says_so()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", """
            { 'machines': [{ 'id': 'A', 'capacity': 10, 'units': 2 }], 'routings': [{ 'product': 'P', 'machines': ['A'], 'split': false }] }
            """);

        var orders = Enumerable.Repeat(new { product = "P", quantity = 6 }, 3);
        (await Api.RunJobAsync("schedules", new { factoryId = Id, orders, timeLimitSeconds = 120 }))
            .Has("{ 'outcome': 'impossible', 'proof': 'exhaustedSearch', 'bottlenecks': null }")
            .Has("{ 'runs': [{ 'start': { 'period': null } }, {}] }");
    }

    [Fact]
    public async Task It_shows_its_best_so_far_a_cancel_frees_the_worker_and_the_time_limit_is_no_failure()
    {
        using var single = HostedService.With("Allocations:Workers=1");
        var api = single.Client;
        var random = new Random(1);
        var machines = Enumerable.Range(0, 15).ToArray();
        await api.ExpectAsync(201, "PUT /factories/f", new
        {
            machines = machines.Select(id => new { id, capacity = 100_000 }),
            routings = machines.SelectMany(product => machines.OrderBy(_ => random.Next()).Select((machine, step) =>
                new { product, step, machines = new[] { machine }, loadPerUnit = random.Next(1, 100), split = false })),
        });
        object Request(string id, double timeLimitSeconds) => new
        {
            id,
            factoryId = "f",
            objective = "makespan",
            orders = machines.Concat(machines[..5]).Select(product => new { product, quantity = 1 }),
            timeLimitSeconds,
        };

        await api.ExpectAsync(202, "POST /schedules", Request("long", 3600));
        var running = await api.SendAsync("GET /schedules/long");
        while (running["finish"] is null && running["finishedAt"] is null)
            running = await api.SendAsync("GET /schedules/long?wait=0.1");
        running.Has("{ 'status': 'running', 'stage': 'improving', 'lateOrderCount': 0, 'runs': null }");
        await api.ExpectAsync(200, "POST /schedules/long/cancel", has: "{ 'status': 'cancelled', 'stage': null }");

        var quick = await api.RunJobAsync("schedules", Request("quick", 0.001));
        Assert.Equal(300, quick.Has("{ 'status': 'succeeded' }")["runs"].AsArray().Count);
    }

    [Fact]
    public async Task A_plan_that_is_too_large_is_refused_before_it_is_queued()
    {
        using var small = HostedService.With("Limits:ScheduleOperations=5");
        await small.Client.ExpectAsync(201, "PUT /factories/f", Line);

        var orders = Enumerable.Repeat(new { product = "P", quantity = 1 }, 3);
        var refusal = await small.Client.ExpectAsync(400, "POST /schedules", new { factoryId = "f", orders });

        Assert.Contains("6 operations, and a schedule may have 5 (Limits:ScheduleOperations)", refusal.Text, StringComparison.Ordinal);
        await small.Client.ExpectAsync(200, "GET /schedules", has: "{ 'items': [] }");
    }

    [Theory]
    [InlineData("{}", "sessionId")]
    [InlineData("{ 'sessionId': '#', 'factoryId': '#' }", "sessionId")]
    [InlineData("{ 'factoryId': '#' }", "orders")]
    [InlineData("{ 'sessionId': '#', 'orders': [{ 'product': 'X', 'quantity': 1 }] }", "orders[0].product")]
    [InlineData("{ 'sessionId': '#', 'timeLimitSeconds': -1 }", "timeLimitSeconds")]
    [InlineData("{ 'sessionId': '#', 'objective': 'weight' }", "objective")]
    [InlineData("{ 'sessionId': '#', 'asOf': '2028-01-01' }", "asOf")]
    public async Task A_wrong_request_is_named(string request, string place)
    {
        await OpenSessionAsync(Line);

        var answer = await Api.ExpectAsync(400, "POST /schedules", request.Replace("#", Id));

        Assert.Equal(place, Assert.Single(answer["errors"].AsObject()).Key);
    }

    [Fact]
    public async Task A_request_asks_for_a_core_while_it_is_served_and_a_poll_or_a_probe_does_not()
    {
        using var idle = HostedService.With("Allocations:Workers=0");
        var api = idle.Client;
        var traffic = idle.Services.GetRequiredService<Traffic>();
        async Task UntilBusyIsAsync(bool busy)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            while (traffic.IsBusy() != busy)
                await Task.Delay(10, patience.Token);
        }

        var body = new Pipe();
        using var content = new StreamContent(body.Reader.AsStream()) { Headers = { ContentType = new("application/json") } };
        var put = api.ExpectAsync(201, "PUT /factories/f", content);
        await body.Writer.WriteAsync(Encoding.UTF8.GetBytes(Line.Replace('\'', '"').PadRight(100_000)));
        await UntilBusyIsAsync(true);
        await body.Writer.CompleteAsync();
        await put;
        await api.ExpectAsync(202, "POST /schedules", "{ 'id': 's', 'factoryId': 'f', 'orders': [] }");
        await UntilBusyIsAsync(false);

        foreach (var call in new[] { "GET /schedules/s?wait=0.01", "GET /health/ready" })
        {
            await api.ExpectAsync(200, call);
            Assert.False(traffic.IsBusy(), call);
        }
    }

    private Task<Answer> ScheduleAsync(string members) => Api.RunJobAsync("schedules", $"{{ {members}, 'timeLimitSeconds': 0.5 }}");
}
