using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FeasibilityService.SystemTests;

public sealed class AccessTests : SystemTest
{
    private const string Issuer = "issuer";
    private const string Audience = "feasibility";
    private const string Write = "feasibility.write";
    private const string Verbose = "Serilog:MinimumLevel:Default=Verbose";
    private const string VerboseFramework = "Serilog:MinimumLevel:Override:Microsoft.AspNetCore=Verbose";

    [FactNeeding("bash")]
    public async Task Api_keys_give_read_or_write_access_and_never_reach_the_log()
    {
        var (reader, writer, stranger) = (Secret(), Secret(), Secret());
        var service = await Service(
            "Auth:Mode=ApiKey", Verbose, VerboseFramework,
            $"Auth:ApiKeys:0:Key={reader}", "Auth:ApiKeys:0:Access=read",
            $"Auth:ApiKeys:1:Key={writer}", "Auth:ApiKeys:1:Access=write").StartAsync();

        await ExpectAccessAsync(service, "X-Api-Key", reader, writer, invalid: [stranger, writer[..^1], writer + "0"]);

        await service.Client.ExpectAsync(200, "GET /metrics", headers: ("Authorization", $"Bearer {reader}"));
        await service.Client.ExpectAsync(403, "DELETE /sessions/plan", headers: ("Authorization", $"bearer {reader}"));
        await service.Client.ExpectAsync(200, "GET /metrics", headers: [("Authorization", $"Bearer {stranger}"), ("X-Api-Key", reader)]);
        foreach (var invalid in new[] { $"Bearer {stranger}", "Bearer", reader, $"Basic {reader}" })
            await service.Client.ExpectAsync(401, "GET /metrics", headers: ("Authorization", invalid));

        await service.Client.ExpectAsync(200, "GET /swagger/v1/swagger.json", has: Scheme("{ 'type': 'apiKey', 'name': 'X-Api-Key' }"));
        await ExpectNotLoggedAsync(service, reader, writer[..^1], stranger);
    }

    [FactNeeding("bash")]
    public async Task Tokens_give_read_or_write_access_and_never_reach_the_log()
    {
        var key = Secret();
        string Signed(object claims, string with) =>
            Token("HS256", claims, text => HMACSHA256.HashData(Encoding.UTF8.GetBytes(with), text));
        var (reader, writer) = (Signed(Claims("openid feasibility.read"), key), Signed(Claims(Write), key));
        var service = await Service(
            "Auth:Mode=Jwt", Verbose, VerboseFramework,
            $"Auth:Jwt:Issuer={Issuer}", $"Auth:Jwt:Audience={Audience}", $"Auth:Jwt:SigningKey={key}").StartAsync();

        await ExpectAccessAsync(service, "Authorization", reader, writer, invalid:
        [
            Signed(Claims(Write), Secret()),
            Signed(Claims(Write, audience: "other"), key),
            Signed(Claims(Write, issuer: "other"), key),
            Token("none", Claims(Write), _ => []),
            "Bearer nonsense",
        ]);

        var expired = ("Authorization", Signed(Claims(Write, hoursLeft: -1), key));
        Assert.Contains("has expired", (await service.Client.ExpectAsync(401, "GET /factories", headers: expired)).Text);
        await service.Client.ExpectAsync(403, "GET /factories", headers: ("Authorization", Signed(Claims("openid"), key)));
        await service.Client.ExpectAsync(200, "GET /swagger/v1/swagger.json", has: Scheme("{ 'type': 'http', 'scheme': 'bearer' }"));
        await ExpectNotLoggedAsync(service, key, reader.Split('.')[2], writer.Split('.')[2]);
    }

    [Fact]
    public async Task Tokens_are_checked_against_the_keys_that_an_authority_publishes()
    {
        var (authority, key, foreignKey) = (Own(new Listener()), Own(RSA.Create(2048)), Own(RSA.Create(2048)));
        var published = key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64Url.EncodeToString(published.Modulus), Base64Url.EncodeToString(published.Exponent));
        var service = Service(
            "Auth:Mode=Jwt", $"Auth:Jwt:Authority={authority.Address}", $"Auth:Jwt:Audience={Audience}", "Auth:Jwt:Issuer=entra-v1");
        service.Environment["no_proxy"] = "127.0.0.1";
        static string Signed(string scope, RSA with, string issuer = Issuer) =>
            Token("RS256", Claims(scope, issuer: issuer), text => with.SignData(text, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1));
        Task<Answer> TryAsync() => service.Client.SendAsync("GET /factories", null, ("Authorization", Signed(Write, key)));
        await service.StartAsync();

        (await TryAsync()).IsUnavailable("authority-unavailable");
        authority.Documents["/keys"] = JsonSerializer.Serialize(new { keys = new[] { new { kty = "RSA", n, e } } });
        authority.Documents["/.well-known/openid-configuration"] =
            JsonSerializer.Serialize(new { issuer = Issuer, jwks_uri = $"{authority.Address}/keys" });

        await UntilAsync("it has the keys", async () => (await TryAsync()).Status == 200);
        await ExpectAccessAsync(service, "Authorization", Signed("feasibility.read", key), Signed(Write, key), [Signed(Write, foreignKey)]);

        // Entra signs its version 1 tokens with the authority's keys, under another issuer.
        await service.Client.ExpectAsync(200, "GET /factories", headers: ("Authorization", Signed(Write, key, "entra-v1")));
        await service.Client.ExpectAsync(401, "GET /factories", headers: ("Authorization", Signed(Write, key, "other-tenant")));
    }

    [Fact]
    public async Task Access_is_found_where_keycloak_auth0_and_entra_put_it()
    {
        var key = Secret();
        var service = await Service(
            "Auth:Mode=Jwt", $"Auth:Jwt:Issuer={Issuer}", $"Auth:Jwt:Audience={Audience}", $"Auth:Jwt:SigningKey={key}").StartAsync();
        (string Claim, string Json, bool Grants)[] shapes =
        [
            ("realm_access", "{ 'roles': ['offline_access', 'ROLE'] }", true),
            ("resource_access", "{ 'account': { 'roles': ['view-profile'] }, 'feasibility': { 'roles': ['ROLE'] } }", true),
            ("permissions", "['read:other', 'ROLE']", true),
            ("roles", "['ROLE']", true),
            ("scp", "'User.Read ROLE'", true),
            ("resource_access", "{ 'other': { 'roles': ['ROLE'] } }", false),
            ("resource_access", "{ 'feasibility': ['ROLE'] }", false),
            ("realm_access", "{ 'roles': [{ 'name': 'ROLE' }, null, 1], 'groups': ['ROLE'] }", false),
            ("realm_access", "'ROLE'", false),
        ];

        foreach (var (claim, json, grants) in shapes)
        {
            (string, string) With(string role)
            {
                var claims = JsonSerializer.SerializeToNode(Claims("openid"));
                claims[claim] = JsonNode.Parse(json.Replace('\'', '"').Replace("ROLE", role));
                return ("Authorization", Token("HS256", claims, text => HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), text)));
            }

            await service.Client.ExpectAsync(grants ? 200 : 403, "GET /factories", headers: With("feasibility.read"));
            await service.Client.ExpectAsync(403, "DELETE /factories/absent", headers: With("feasibility.read"));
            await service.Client.ExpectAsync(grants ? 404 : 403, "DELETE /factories/absent", headers: With(Write));
        }
    }

    [Fact]
    public async Task With_no_mode_only_its_own_pages_can_drive_it()
    {
        var service = await StartAsync(DatabaseKind.Sqlite);
        (string, string)[][] foreign =
        [
            [("Origin", "https://shop.example")],
            [("Origin", "null")],
            [("Origin", $"http://127.0.0.1:{service.Address.Port + 1}")],
            [("Host", "rebound.example"), ("Origin", "http://rebound.example")],
            [("Host", "rebound.example"), ("X-Forwarded-Host", "localhost")],
            [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "image")],
        ];

        foreach (var headers in foreign)
        {
            await service.Client.ExpectAsync(403, "PUT /factories/shop", Shop.Definition(1), "{ 'code': 'foreign-origin' }", headers);
            await service.Client.ExpectAsync(403, "GET /factories", headers: headers);
        }

        var ownOrigin = ("Origin", $"http://{service.Address.Authority}");
        await service.Client.ExpectAsync(201, "PUT /factories/shop", Shop.Definition(1), headers: ownOrigin);
        await service.Client.ExpectAsync(200, "GET /factories", headers: ("Host", $"localhost:{service.Address.Port}"));
        await service.Client.ExpectAsync(200, "GET /swagger", headers: [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")]);
    }

    private static string Secret() => RandomNumberGenerator.GetHexString(48);

    private static string Scheme(string members) => $"{{ 'components': {{ 'securitySchemes': {{ 'Access': {members} }} }} }}";

    private static object Claims(string scope, int hoursLeft = 1, string audience = Audience, string issuer = Issuer) =>
        new { iss = issuer, aud = audience, scope, exp = DateTimeOffset.UtcNow.AddHours(hoursLeft).ToUnixTimeSeconds() };

    private static string Token(string algorithm, object claims, Func<byte[], byte[]> sign)
    {
        static string Part(object json) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(json));
        var text = $"{Part(new { alg = algorithm, typ = "JWT" })}.{Part(claims)}";
        return $"Bearer {text}.{Base64Url.EncodeToString(sign(Encoding.ASCII.GetBytes(text)))}";
    }

    private static async Task ExpectNotLoggedAsync(ServiceProcess service, params string[] secrets)
    {
        await service.SignalAsync("TERM");
        await service.ExitCodeAsync();
        Assert.Contains("unauthorized", service.Log);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, service.Log));
    }

    private async Task ExpectAccessAsync(ServiceProcess service, string header, string read, string write, string[] invalid)
    {
        var (anonymous, reader, writer) = (service.Client, Own(new Client(service.Address)), Own(new Client(service.Address)));
        reader.Http.DefaultRequestHeaders.Add(header, read);
        writer.Http.DefaultRequestHeaders.Add(header, write);
        await writer.OpenShopAsync(capacity: 10);
        await writer.ExpectAsync(200, Shop.Changes, Shop.Add("order"), headers: Shop.Key("used"));

        await anonymous.ExpectAsync(200, "GET /health/ready");
        await anonymous.ExpectAsync(200, "HEAD /health/ready");
        await anonymous.ExpectAsync(200, "HEAD /health/live");
        await anonymous.ExpectAsync(401, "GET /metrics");
        Assert.Contains("WWW-Authenticate", (await anonymous.ExpectAsync(401, "GET /factories")).Headers);
        foreach (var credential in invalid)
            await anonymous.ExpectAsync(401, "GET /factories", has: "{ 'code': 'unauthorized' }", headers: (header, credential));

        await reader.ExpectAsync(200, "GET /metrics");
        await reader.ExpectAsync(200, "POST /feasibility", "{ 'factoryId': 'shop', 'orders': [] }");
        await reader.ExpectAsync(200, Shop.Changes, "{ 'dryRun': true, 'changes': [{ 'op': 'remove', 'orderId': 'order' }] }");
        await reader.ExpectAsync(200, "DELETE /sessions/plan/orders/order?dryRun=true");

        // The last has the key of a stored answer, which must not be replayed to a reader.
        await reader.ExpectAsync(403, "PUT /factories/shop", Shop.Definition(capacity: 1));
        await reader.ExpectAsync(403, "POST /allocations", "{ 'sessionId': 'plan' }");
        await reader.ExpectAsync(403, "POST /sessions/plan/rebase");
        await reader.ExpectAsync(403, "DELETE /sessions/plan");
        await reader.ExpectAsync(403, "DELETE /sessions/plan/orders/order");
        await reader.ExpectAsync(403, Shop.Changes, Shop.Add("order"), "{ 'code': 'forbidden' }", Shop.Key("used"));
        await reader.ExpectRoomAsync(version: 1, room: 9);
    }
}
