namespace FeasibilityService.Api.Tests;

public sealed class CapacityTests(HostedService service) : ApiTest(service)
{
    private const string Week = """
        { 'horizon': { 'start': '2027-01-04', 'periods': 7, 'workdays': ['mon', 'tue', 'wed', 'thu', 'fri'] }, 'timeUnit': 'hours',
          'machines': [{ 'id': 'Lathes', 'capacity': 8, 'units': 2, 'capacityOn': { 'fri': 5 } }],
          'routings': [{ 'product': 'P', 'machines': ['Lathes'], 'step': 1, 'setup': 1 }] }
        """;

    private string Change => $"POST /factories/{Id}/capacity";

    [Theory]
    [InlineData("{ 'from': '2027-01-05', 'capacity': 0 }", "8 0 8 8 5 0 0")]
    [InlineData("{ 'from': '2027-01-07', 'to': '2027-01-10', 'add': 2 }", "8 8 8 10 7 0 0")]
    [InlineData("{ 'from': '2027-01-09', 'to': '2027-01-09', 'add': 4 }", "8 8 8 8 5 4 0")]
    [InlineData("{ 'from': '2026-12-01', 'to': '2027-01-05', 'add': -1.5 }", "6.5 6.5 8 8 5 0 0")]
    [InlineData("{ 'to': '2027-01-05', 'capacity': 1 }", "1 1 8 8 5 0 0")]
    [InlineData("{ 'from': '2027-01-05', 'capacity': 0 }, { 'add': 1 }", "9 0 9 9 6 0 0")]
    public async Task A_range_passes_over_closed_periods_and_a_single_period_does_not(string changes, string times)
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Week);

        var body = $"{{ 'changes': [{changes.Replace("{", "{ 'machine': 'Lathes',")}] }}";
        await Api.ExpectAsync(200, Change, body, "{ 'revision': 2, 'timeUnit': 'hours', 'warnings': null }");

        var machines = (await Api.AllocateAsync($"{{ 'factoryId': '{Id}', 'orders': [] }}"))["machines"].AsArray();
        Assert.Equal(times, string.Join(' ', machines.Select(day => (double)day["capacity"] / 2)));
        await Api.ExpectAsync(200, $"GET /factories/{Id}/definition", has: Week);
    }

    [Fact]
    public async Task A_change_that_changes_nothing_keeps_the_revision_and_says_why_if_that_may_surprise()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Week);

        await Api.ExpectAsync(
            200,
            Change,
            "{ 'changes': [{ 'machine': 'Lathes', 'from': '2027-01-08', 'capacity': 5 }] }",
            "{ 'revision': 1, 'warnings': null }");
        await Api.ExpectAsync(
            200,
            Change,
            "{ 'changes': [{ 'machine': 'Lathes', 'from': '2027-01-10', 'to': '2027-01-20', 'add': 4 }] }",
            "{ 'revision': 1, 'warnings': [{ 'code': 'only-closed-periods' }] }");
    }

    [Fact]
    public async Task With_weeks_a_date_stands_for_its_period()
    {
        await Api.ExpectAsync(
            201, $"PUT /factories/{Id}", $"{{ 'horizon': {{ 'start': '2027-01-04', 'bucket': 'week', 'periods': 3 }}, {Example1[1..]}");

        await Api.ExpectAsync(200, Change, "{ 'changes': [{ 'machine': 'A', 'from': '2027-01-13', 'add': 2 }] }");

        await Api.ExpectAsync(
            200, $"GET /factories/{Id}/definition", has: "{ 'machines': [{ 'capacityOn': { '2027-01-11': 12 } }, {}, {}] }");
    }

    [Fact]
    public async Task A_retry_under_its_key_adds_once_and_changes_at_the_same_moment_all_hold()
    {
        const string AddOne = "{ 'changes': [{ 'machine': 'A', 'add': 1 }] }";
        await OpenSessionAsync(Example1);

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 12).Select(i => Api.ExpectAsync(200, Change, AddOne, null, ("Idempotency-Key", $"{Id} {i / 3}"))));

        Assert.Equal([2, 3, 4, 5], answers.Chunk(3).Select(twins => (int)Assert.Single(twins.DistinctBy(a => a.Text))["revision"]).Order());
        await Api.ExpectAsync(200, $"GET /factories/{Id}/definition", has: "{ 'machines': [{ 'capacity': 14 }, {}, {}] }");
        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'stale': true }");
    }

    [Theory]
    [InlineData("{ 'machine': 'Lathe', 'add': 1 }", "changes[1].machine", "Lathes")]
    [InlineData("{ 'add': 1 }", "changes[1].machine", "required")]
    [InlineData("{ 'machine': 'Lathes' }", "changes[1].capacity", "exactly one")]
    [InlineData("{ 'machine': 'Lathes', 'capacity': 1, 'add': 1 }", "changes[1].capacity", "exactly one")]
    [InlineData("{ 'machine': 'Lathes', 'capacity': -1 }", "changes[1].capacity", "negative")]
    [InlineData("{ 'machine': 'Lathes', 'add': -7 }", "changes[1].add", "6 on 2027-01-08")]
    [InlineData("{ 'machine': 'Lathes', 'add': 79228162514264337593543950335 }", "changes[1].add", "within")]
    [InlineData("{ 'machine': 'Lathes', 'capacity': 4e12 }", "changes", "Limits:TotalLoad")]
    [InlineData("{ 'machine': 'Lathes', 'from': '2027-01-06', 'to': '2027-01-05', 'add': 1 }", "changes[1].from", "after to")]
    [InlineData("{ 'machine': 'Lathes', 'from': '2026-01-06', 'add': 1 }", "changes[1].from", "outside the horizon")]
    [InlineData("null", "changes[1]", "null")]
    public async Task One_wrong_change_is_named_and_none_is_made(string change, string place, string cause)
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Week);

        var answer = await Api.ExpectAsync(400, Change, $"{{ 'changes': [{{ 'machine': 'Lathes', 'add': 1 }}, {change}] }}");

        Assert.Contains(cause, (string?)answer["errors"][place]?[0], StringComparison.Ordinal);
        await Api.ExpectAsync(200, $"GET /factories/{Id}", has: "{ 'revision': 1 }");
    }

    [Fact]
    public async Task Dates_need_a_horizon_and_changes_a_factory()
    {
        const string Dated = "{ 'changes': [{ 'machine': 'A', 'from': '2027-01-04', 'add': 1 }] }";
        await Api.ExpectAsync(404, Change, Dated, "{ 'code': 'unknown-factory' }");
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);

        Assert.Contains("no horizon", (await Api.ExpectAsync(400, Change, Dated)).Text, StringComparison.Ordinal);
    }
}
