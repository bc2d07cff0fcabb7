namespace FeasibilityService.Api.Tests;

public sealed class RetryTests(HostedService service) : ApiTest(service)
{
    private const string Add = "{ 'changes': [{ 'op': 'add', 'product': '1', 'quantity': 40 }] }";

    private (string, string) Key => ("Idempotency-Key", Id);

    [Theory]
    [InlineData("POST /sessions/$/changes", Add, 200)]
    [InlineData("POST /sessions/$/rebase", "{ 'useReserve': true }", 200)]
    [InlineData("POST /sessions", "{ 'copyFrom': '$' }", 201)]
    [InlineData("POST /sessions", "{ 'id': '$-named', 'factoryId': '$' }", 201)]
    [InlineData("POST /factories", Example1, 201)]
    [InlineData("POST /allocations", "{ 'sessionId': '$' }", 202)]
    public async Task Simultaneous_repeats_all_get_the_first_answer(string call, string body, int status)
    {
        await OpenSessionAsync(Example1);

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(_ => Api.ExpectAsync(status, call.Replace("$", Id), body.Replace("$", Id), null, Key)));

        Assert.Single(
            answers.Select(a => (a.Text, a.Headers.GetValueOrDefault("Location"), a.Headers.GetValueOrDefault("ETag"))).Distinct());
        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: $"{{ 'version': {(status == 200 ? 1 : 0)} }}");
        await Api.ExpectAsync(
            422, call.Replace("$", Id), body.Replace("$", Id).Replace("{ ", "{  "), "{ 'code': 'idempotency-key-reused' }", Key);
    }

    [Fact]
    public async Task A_refusal_is_replayed_even_when_the_session_is_gone()
    {
        await OpenSessionAsync(Example1);
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", Add);
        var first = await Api.ExpectAsync(409, $"POST /sessions/{Id}/changes", Add, null, Key);

        await Api.ExpectAsync(204, $"DELETE /sessions/{Id}");

        Assert.Equal(first.Text, (await Api.ExpectAsync(409, $"POST /sessions/{Id}/changes", Add, null, Key)).Text);
    }

    [Fact]
    public async Task Invalid_input_and_dry_runs_do_not_use_up_a_key()
    {
        await OpenSessionAsync(Example1);

        await Api.ExpectAsync(400, $"POST /sessions/{Id}/changes", Add.Replace("40", "-1"), null, Key);
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", Add.Replace("] }", "], 'dryRun': true }"), "{ 'version': 0 }", Key);
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", Add, "{ 'version': 1 }", Key);
    }

    [Theory]
    [InlineData("\"0\"", 200)]
    [InlineData("W/\"0\"", 200)]
    [InlineData("\"7\", \"0\"", 200)]
    [InlineData("*", 200)]
    [InlineData("\"1\"", 412)]
    [InlineData("1", 412)]
    [InlineData("latest", 400)]
    public async Task If_Match_guards_a_change(string tag, int status)
    {
        await OpenSessionAsync(Example1);

        await Api.ExpectAsync(status, $"POST /sessions/{Id}/changes", Add, null, ("If-Match", tag));

        Assert.Equal(status == 200 ? "\"1\"" : "\"0\"", (await Api.ExpectAsync(200, $"GET /sessions/{Id}")).Headers["ETag"]);
        await Api.ExpectAsync(412, $"DELETE /sessions/{Id}", null, "{ 'code': 'version-mismatch' }", ("If-Match", "\"5\""));
        await Api.ExpectAsync(412, "POST /sessions", new { copyFrom = Id }, null, ("If-Match", "\"5\""));
        await Api.ExpectAsync(412, "POST /allocations", new { sessionId = Id }, null, ("If-Match", "\"5\""));
    }
}
