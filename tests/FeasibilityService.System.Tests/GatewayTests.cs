using System.Net;
using System.Net.Sockets;

namespace FeasibilityService.SystemTests;

public sealed class GatewayTests : SystemTest
{
    [FactNeeding("postgres", "nginx")]
    public async Task Under_a_prefix_locations_ids_and_swagger_work()
    {
        var (client, _) = await StartGatewayAsync();
        await client.ExpectAsync(201, "PUT /factories/shop", Shop.Definition(capacity: 10));

        var forged = ("X-Forwarded-Prefix", "/forged");
        var created = await client.ExpectAsync(201, "POST /sessions", new { id = "2027/W1", factoryId = "shop" }, headers: forged);
        Assert.Equal("/capacity/sessions/2027%2FW1", created.Headers["Location"]);
        foreach (var id in new[] { "WH/MO/00012", "WH%2FMO%2F00012", "a//b", "旋盤 1?#" })
        {
            var path = $"/sessions/2027%2FW1/orders/{Uri.EscapeDataString(id)}";
            await client.ExpectAsync(200, $"PUT {path}", "{ 'product': 'P', 'quantity': 1 }");
            Assert.Equal(id, (string)(await client.ExpectAsync(200, $"GET {path}"))["orderId"]);
        }

        await client.ExpectAsync(200, "GET /sessions/2027%2FW1", has: "{ 'orderCount': 4 }");
        using var ui = await client.Http.GetAsync(new Uri("swagger", UriKind.Relative));
        Assert.Equal($"{client.Http.BaseAddress}swagger/index.html", ui.EnsureSuccessStatusCode().RequestMessage.RequestUri.AbsoluteUri);
        Assert.Contains("\"url\":\"v1/swagger.json\"", (await client.ExpectAsync(200, "GET /swagger/index.js")).Text);
        await client.ExpectAsync(200, "GET /swagger/v1/swagger.json", has: "{ 'servers': [{ 'url': '/capacity' }] }");

        var asWritten = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        foreach (var path in new[] { "metrics", "metrics/", "Metrics", "METRICS/?a=b", "%6detrics", "/metrics", "a%2Fb/../metrics" })
        {
            using var metrics = await client.Http.GetAsync(new Uri(client.Http.BaseAddress + path, asWritten));
            Assert.Equal((path, HttpStatusCode.NotFound), (path, metrics.StatusCode));
        }

        await client.ExpectAsync(200, "PUT /sessions/2027%2FW1/orders/metrics", "{ 'product': 'P', 'quantity': 1 }");

        // The service's own limit reaches it, and one byte more does not.
        await client.ExpectAsync(415, "POST /feasibility", new ByteArrayContent(new byte[64 << 20]));
        var tooLarge = new ByteArrayContent(new byte[(64 << 20) + 1]);
        await client.ExpectAsync(413, "POST /feasibility", tooLarge, "{ 'code': 'body-too-large' }", ("Expect", "100-continue"));
    }

    [FactNeeding("postgres", "nginx")]
    public async Task Either_replica_is_enough_and_with_none_the_client_is_told_to_retry()
    {
        var (client, replicas) = await StartGatewayAsync();
        var retrier = new Retrier(Patience);
        await client.OpenShopAsync(capacity: 10);

        replicas[0].Kill();
        (await retrier.SendAsync(client, Shop.Changes, Shop.Add("order"), "first")).Is(200);
        replicas[1].Kill();
        (await client.SendAsync(Shop.Changes, Shop.Add("order"), Shop.Key("second"))).IsUnavailable("no-replica");
        await replicas[0].StartAsync();
        (await retrier.SendAsync(client, Shop.Changes, Shop.Add("order"), "second")).Is(200);

        await replicas[0].Client.ExpectRoomAsync(version: 2, room: 8);
    }

    [FactNeeding("nginx")]
    public async Task A_replica_that_is_replaced_is_found_at_its_new_address()
    {
        var port = Ports.Reserve();
        var service = Service("Auth:Mode=None", $"Gateway:PathBase={Nginx.Prefix}");
        var gateway = await StartNginxAsync($"replica1:{port}", $"replica2:{port}");

        foreach (var address in new[] { "127.0.0.2", "127.0.0.3" })
        {
            await RestartAsync(service, $"urls={service.Address};http://{address}:{port}");
            gateway.Names.Hosts["replica1"] = IPAddress.Parse(address);
            await UntilAsync($"nginx finds {address}", async () => (await gateway.Client.SendAsync("GET /health/ready")).Status == 200);
        }

        // Whichever replica a session prefers, the one that has no address is passed over, with the path and the body intact.
        await gateway.Client.OpenShopAsync(capacity: 10);
        foreach (var session in Enumerable.Range(0, 8))
        {
            await gateway.Client.OpenSessionAsync($"a/{session}");
            await gateway.Client.ExpectAsync(200, $"POST /sessions/a%2F{session}/changes", Shop.Add("order"), "{ 'version': 1 }");
        }
    }

    [TheoryNeeding("nginx")]
    [InlineData("POST", 1)]
    [InlineData("PUT", 2)]
    public async Task Only_a_post_is_not_repeated_when_a_replica_dies_under_it(string method, int expected)
    {
        using var dying = new TcpListener(IPAddress.Loopback, Ports.Reserve());
        dying.Start();
        var gateway = await StartNginxAsync($"{dying.LocalEndpoint}", $"{dying.LocalEndpoint}");

        var answer = gateway.Client.SendAsync($"{method} /factories", "{}");
        var received = 0;
        while (await Task.WhenAny(answer, Task.Delay(10)) != answer)
        {
            if (!dying.Pending())
                continue;
            using var connection = await dying.AcceptSocketAsync();
            await connection.ReceiveAsync(new byte[4096]);
            received++;
        }

        (await answer).IsUnavailable("no-replica");
        Assert.Equal(expected, received);
    }

    [Fact]
    public async Task A_gateway_that_strips_its_prefix_can_send_it_in_a_header()
    {
        var client = (await StartAsync(DatabaseKind.Sqlite, "Auth:Mode=None")).Client;
        (string, string)[] forwarded =
            [("X-Forwarded-Prefix", "/api/v1"), ("X-Forwarded-Proto", "https"), ("X-Forwarded-Host", "erp.example")];

        var created = await client.ExpectAsync(201, "POST /factories", Shop.Definition(capacity: 1), headers: forwarded);

        Assert.Equal($"/api/v1/factories/{created["id"]}", created.Headers["Location"]);
        await client.ExpectAsync(200, "GET /swagger/v1/swagger.json", has: "{ 'servers': [{ 'url': '/api/v1' }] }", headers: forwarded);
    }

    private async Task<(Client Client, ServiceProcess[] Replicas)> StartGatewayAsync()
    {
        var replicas = await StartReplicasAsync(2, "Auth:Mode=None", $"Gateway:PathBase={Nginx.Prefix}");
        var gateway = await StartNginxAsync(replicas[0].Address.Authority, replicas[1].Address.Authority);
        return (gateway.Client, replicas);
    }

    private async Task<Nginx> StartNginxAsync(string first, string second)
    {
        var gateway = Own(new Nginx(first, second));
        await UntilAsync("nginx listens", gateway.IsListening);
        return gateway;
    }
}
