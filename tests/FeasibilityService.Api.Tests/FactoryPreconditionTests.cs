namespace FeasibilityService.Api.Tests;

public sealed class FactoryPreconditionTests(HostedService service) : ApiTest(service)
{
    [Fact]
    public async Task The_ETag_is_the_revision()
    {
        var created = await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1, null, ("If-None-Match", "*"));
        var replaced = await Api.ExpectAsync(200, $"PUT /factories/{Id}", Example1.Replace("50", "51"), null, ("If-Match", "\"1\""));
        var summary = await Api.ExpectAsync(200, $"GET /factories/{Id}");
        var definition = await Api.ExpectAsync(200, $"GET /factories/{Id}/definition");

        Assert.Equal(["\"1\"", "\"2\"", "\"2\"", "\"2\""], new[] { created, replaced, summary, definition }.Select(a => a.Headers["ETag"]));
    }

    [Theory]
    [InlineData("PUT /factories/{0}", 200)]
    [InlineData("PUT /factories/{0}/import", 200)]
    [InlineData("PUT /factories/{0}/import?dryRun=true", 200)]
    [InlineData("POST /factories/{0}/capacity", 200)]
    [InlineData("POST /factories", 409)]
    [InlineData("DELETE /factories/{0}", 204)]
    public async Task Every_write_heeds_both_headers(string route, int status)
    {
        var call = route.Replace("{0}", Id);
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Example1.Replace("50", "51"));

        var outdated = await Api.ExpectAsync(412, call, BodyOf(call), "{ 'code': 'version-mismatch' }", ("If-Match", "\"1\""));
        await Api.ExpectAsync(412, call, BodyOf(call), null, ("If-None-Match", "*"));

        await Api.ExpectAsync(status, call, BodyOf(call), null, ("If-Match", outdated.Headers["ETag"]));
        Assert.Equal("\"2\"", outdated.Headers["ETag"]);
    }

    [Fact]
    public async Task If_Match_creates_no_factory()
    {
        await Api.ExpectAsync(412, $"PUT /factories/{Id}", Example1, null, ("If-Match", "*"));

        await Api.ExpectAsync(404, $"GET /factories/{Id}");
    }

    [Fact]
    public async Task Without_a_precondition_writes_at_the_same_moment_each_get_a_revision()
    {
        var puts = await Task.WhenAll(
            Enumerable.Range(100, 12).Select(capacity => Api.SendAsync($"PUT /factories/{Id}", Example1.Replace("50", $"{capacity}"))));

        Assert.Equal(Enumerable.Range(1, 12), puts.Select(put => (int)put["revision"]).Order());
        Assert.Single(puts, put => put.Status == 201);
    }

    private object? BodyOf(string call) => call switch
    {
        _ when call.StartsWith("DELETE", StringComparison.Ordinal) => null,
        _ when call.Contains("/capacity") => "{ 'changes': [{ 'machine': 'A', 'add': 1 }] }",
        _ when call.Contains("/import") => new MultipartFormDataContent
        {
            { new StringContent("machine,capacity\nA,1\n"), "machines", "machines.csv" },
            { new StringContent("product,machine\nP,A\n"), "routings", "routings.csv" },
        },
        _ => $"{{ 'id': '{Id}', {Example1[1..]}",
    };
}
