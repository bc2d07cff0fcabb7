namespace FeasibilityService.SystemTests;

public sealed class CorsTests : SystemTest
{
    private const string Site = "https://mes.example";
    private const string Allowed = "Access-Control-Allow-Origin";

    private static readonly (string, string) FromSite = ("Origin", Site);
    private static readonly (string, string) FromElsewhere = ("Origin", "https://other.example");

    [Fact]
    public async Task By_default_no_other_origin_may_read_an_answer()
    {
        var client = (await StartAsync(DatabaseKind.Sqlite, "Auth:Mode=None")).Client;

        Assert.DoesNotContain(Allowed, (await client.ExpectAsync(200, "GET /factories", headers: FromSite)).Headers);
        Assert.DoesNotContain(Allowed, (await PreflightAsync(client, FromSite)).Headers);
    }

    [Fact]
    public async Task A_listed_origin_needs_no_key_for_its_preflight_and_can_read_errors_and_headers()
    {
        string[] settings = [$"Cors:Origins:0={Site}", "Auth:Mode=ApiKey", "Auth:ApiKeys:0:Key=k", "Auth:ApiKeys:0:Access=write"];
        var client = (await StartAsync(DatabaseKind.Sqlite, settings)).Client;

        var preflight = (await PreflightAsync(client, FromSite)).Is(204);
        var refused = await client.ExpectAsync(401, "GET /factories", headers: FromSite);
        var created = await client.ExpectAsync(201, "POST /factories", Shop.Definition(1), headers: [FromSite, ("X-Api-Key", "k")]);

        Assert.All([preflight, refused, created], answer => Assert.Equal(Site, answer.Headers[Allowed]));
        Assert.Equal("PUT", preflight.Headers["Access-Control-Allow-Methods"]);
        Assert.Equal("x-api-key,if-match", preflight.Headers["Access-Control-Allow-Headers"]);
        Assert.All(["ETag", "Location", "Retry-After"], name => Assert.Contains(name, created.Headers["Access-Control-Expose-Headers"]));
        Assert.DoesNotContain(Allowed, (await PreflightAsync(client, FromElsewhere)).Headers);
    }

    [Fact]
    public async Task With_no_access_mode_a_listed_origin_is_the_only_foreign_one()
    {
        var client = (await StartAsync(DatabaseKind.Sqlite, $"Cors:Origins:0={Site}")).Client;

        Assert.Equal(Site, (await client.ExpectAsync(200, "GET /factories", headers: FromSite)).Headers[Allowed]);
        await client.ExpectAsync(403, "GET /factories", headers: FromElsewhere);
        await client.ExpectAsync(403, "GET /factories", headers: [FromSite, ("Host", "rebound.example")]);
    }

    private static Task<Answer> PreflightAsync(Client client, (string, string) origin) => client.SendAsync(
        "OPTIONS /factories/shop",
        null,
        origin,
        ("Access-Control-Request-Method", "PUT"),
        ("Access-Control-Request-Headers", "x-api-key,if-match"));
}
