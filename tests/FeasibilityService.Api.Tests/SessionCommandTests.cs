using System.Diagnostics.Metrics;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FeasibilityService.Api.Tests;

/// <summary>Sessions driven through the application's own types. HTTP only sets up, and looks at what was stored.</summary>
public sealed class SessionCommandTests(HostedService service) : ApiTest(service)
{
    private SessionService Sessions => Services.GetRequiredService<SessionService>();

    [Fact]
    public async Task A_change_and_its_receipt_are_stored_together_and_a_second_with_that_key_changes_nothing()
    {
        await OpenSessionAsync(Example1);

        var report = await AddAsync("a", Receipt(Id, () => { }));
        await Assert.ThrowsAsync<FailureException>(() => AddAsync("b", Receipt(Id, () => { })));

        Assert.Equal((true, 1), (report.Accepted, report.Session.Version));
        Assert.Equal(1, (await Services.GetRequiredService<ReplyStore>().FindAsync(Id)).Version);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders", has: "{ 'items': [{ 'orderId': 'a' }] }");
    }

    [Fact]
    public async Task A_fault_names_its_list_index_and_member()
    {
        await OpenSessionAsync(Example1);
        var command = new ChangeOrders([Add("a"), Add("b") with { Quantity = -1 }], "changes");

        var invalid = await Assert.ThrowsAsync<FailureException>(() => Sessions.RunAsync(Id, command, NewCaller()));

        var steps = Assert.Single(invalid.Failure.Faults).Place.Steps;
        Assert.Equal([("changes", 1), ("quantity", null)], steps.Select(step => (step.Name, step.Index)));
    }

    [Fact]
    public async Task A_crash_fails_its_own_caller_alone_and_leaves_nothing_of_its_change()
    {
        await OpenSessionAsync(Example1);
        using var gate = new ManualResetEventSlim();
        var held = await HoldAsync(gate);

        // These three wait together. The second crashes after it has changed the session in memory.
        var before = AddAsync("before");
        var crashing = AddAsync("crashing", Receipt($"{Id} crash", () => throw new InvalidOperationException()));
        var after = AddAsync("after");
        gate.Set();
        await held;

        await Assert.ThrowsAsync<InvalidOperationException>(() => crashing);
        Assert.Equal((2, 3), ((await before).Session.Version, (await after).Session.Version));
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders", has: """
            { 'items': [{ 'orderId': 'held' }, { 'orderId': 'before' }, { 'orderId': 'after' }] }
            """);
    }

    [Fact]
    public async Task A_list_names_a_session_that_is_busy_and_gives_the_others()
    {
        await OpenSessionAsync(Example1);
        await Api.ExpectAsync(201, "POST /sessions", new { id = $"{Id} other", factoryId = Id });
        using var gate = new ManualResetEventSlim();
        var held = await HoldAsync(gate);

        var list = await Api.SendAsync("GET /sessions");
        gate.Set();
        await held;

        list.Is(200).Has($"{{ 'busy': ['{Id}'] }}");
        Assert.Contains($"{Id} other", list["items"].AsArray().Select(session => (string)session["id"]));
    }

    [Fact]
    public async Task A_slow_quote_lets_a_change_pass_and_answers_for_the_version_that_it_met()
    {
        await OpenSessionAsync("""
            { 'horizon': { 'start': '2027-01-04', 'periods': 1000 }, 'machines': [{ 'id': 'A', 'capacity': 400 }],
              'routings': [{ 'product': '1', 'machines': ['A'], 'step': 1 }] }
            """);
        var lines = Enumerable.Repeat(new LineRequest { Product = "1", Quantity = 1 }, (400 * 100) - 1).ToList<LineRequest?>();
        using var gate = new ManualResetEventSlim();
        var held = await HoldAsync(gate);

        // These two make one batch, so the change is answered first only if the quote has left it.
        var quote = Sessions.QuoteAsync(Id, new QuoteRequest { Lines = lines }, NewCaller());
        var change = AddAsync("after");
        gate.Set();
        await held;

        Assert.Same(change, await Task.WhenAny(quote, change));
        var report = await quote;
        Assert.Equal((1, true, 99), (report.Session.Version, report.Result.Fits, report.Result.EarliestPeriod));
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/power-unions?from=2027-01-04", has: "{ 'items': [{ 'load': 2 }] }");
    }

    [Fact]
    public async Task Work_that_was_taken_for_light_has_a_deadline_and_the_next_has_a_fresh_one()
    {
        using var compute = new Compute(new Limits { SolveSeconds = 1 });
        static bool Endless(CancellationToken cancellation)
        {
            cancellation.WaitHandle.WaitOne();
            throw new OperationCanceledException(cancellation);
        }

        await Assert.ThrowsAsync<SolverException>(async () => await compute.SolveAsync(heavy: false, Endless, default));

        Assert.False(await compute.SolveAsync(heavy: false, cancellation => cancellation.IsCancellationRequested, default));
    }

    [Fact]
    public async Task A_fork_is_not_loaded_again_and_a_refused_one_is_replayed_under_its_key()
    {
        using var own = HostedService.With();
        var api = own.Client;
        var loads = 0L;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "feasibility.cache.loads" && instrument.Meter.Scope == own.Services.GetRequiredService<IMeterFactory>())
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((_, count, _, _) => Interlocked.Add(ref loads, count));
        listener.Start();
        await api.ExpectAsync(201, "PUT /factories/f", Example1);
        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 's', 'factoryId': 'f' }");
        (string, string)[] atVersion1 = [("If-Match", "\"1\""), ("Idempotency-Key", "fork")];
        await api.ExpectAsync(412, "POST /sessions", "{ 'copyFrom': 's' }", headers: atVersion1);
        await api.ExpectAsync(200, "PUT /sessions/s/orders/a", "{ 'product': '1', 'quantity': 1 }");

        await api.ExpectAsync(412, "POST /sessions", "{ 'copyFrom': 's' }", headers: atVersion1);
        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 'fork', 'copyFrom': 's' }");
        await api.ExpectAsync(200, "PUT /sessions/fork/orders/b", "{ 'product': '1', 'quantity': 59 }");
        await api.ExpectAsync(409, "PUT /sessions/fork/orders/c", "{ 'product': '1', 'quantity': 1 }");
        Assert.Equal(0, loads);
    }

    private static Caller NewCaller() => new(new Faults(), CancellationToken.None);

    private static ChangeRequest Add(string orderId) => new() { Op = ChangeKind.Add, OrderId = orderId, Product = "1", Quantity = 1 };

    private static Receipt<ChangeReport> Receipt(string key, Action meanwhile) => new(key, report =>
    {
        meanwhile();
        return new StoredReply(key, "fingerprint", 200, [], report.Session.Version);
    });

    private Task<ChangeReport> AddAsync(string orderId, Receipt<ChangeReport>? receipt = null) =>
        Sessions.RunAsync(Id, new ChangeOrders([Add(orderId)], "changes"), NewCaller(), receipt);

    /// <summary>Returns a change that has the session's turn, and keeps it until the gate opens.</summary>
    private async Task<Task> HoldAsync(ManualResetEventSlim gate)
    {
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var held = AddAsync("held", Receipt($"{Id} held", () =>
        {
            entered.SetResult();
            gate.Wait();
        }));
        await entered.Task;
        return held;
    }
}
