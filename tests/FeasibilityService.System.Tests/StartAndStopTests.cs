using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace FeasibilityService.SystemTests;

public sealed class StartAndStopTests : SystemTest
{
    [Fact]
    public async Task A_second_process_on_one_sqlite_directory_is_refused()
    {
        var first = await StartAsync(DatabaseKind.Sqlite);

        await ExpectRefusalAsync(Service($"Storage:Directory={first.DataDirectory}"), "another process", "ConnectionStrings:Postgres");

        await first.Client.OpenShopAsync(capacity: 1);
    }

    [Theory]
    [InlineData("urls=http://0.0.0.0:PORT")]
    [InlineData("urls=", "http_ports=PORT")]
    [InlineData("Kestrel:Endpoints:Http:Url=http://*:PORT")]
    public async Task With_no_access_mode_an_address_beyond_loopback_is_refused_before_it_is_bound(params string[] settings)
    {
        // The port is taken, so an attempt to bind it would fail with another message.
        var port = Ports.Reserve();
        Own(new TcpListener(IPAddress.Loopback, port)).Start();

        await ExpectRefusalAsync(Service([.. settings.Select(s => s.Replace("PORT", $"{port}"))]), "beyond loopback", "Set Auth:Mode");
    }

    [Fact]
    public Task Every_bad_setting_is_named_at_once() => ExpectRefusalAsync(
        Service("Limits:Machines=0", "Cache:Sesions=1", "Allocations:Workers=two", "Gateway:KnownNetworks:0=lan", "Auth:Mode=ApiKey"),
        "Limits:Machines is 0. It must be from 1 to 1000000.",
        "Sesions",
        "Allocations:Workers",
        "Gateway:KnownNetworks:0 is 'lan'",
        "there is no key");

    [Fact]
    public Task An_origin_that_no_browser_sends_is_refused_and_so_is_any_origin_without_an_access_mode() => ExpectRefusalAsync(
        Service("Cors:Origins:0=https://mes.example/", "Cors:Origins:1=mes.example", "Cors:Origins:2=*"),
        "Cors:Origins:0 is 'https://mes.example/'",
        "Cors:Origins:1 is 'mes.example'",
        "Cors:Origins has *");

    [Theory]
    [InlineData("Auth:ApiKeys:0:Access=hunter2", "Auth:")]
    [InlineData("Auth:ApiKeys:0:Key=hunter2", "Set Auth:Mode to ApiKey")]
    [InlineData("ConnectionStrings:Postgres=hunter2", "not a connection string")]
    public async Task A_misplaced_secret_is_refused_and_not_quoted(string setting, string message)
    {
        var service = Service(setting);

        await ExpectRefusalAsync(service, message);

        Assert.DoesNotContain("hunter2", service.Log);
    }

    [FactNeeding("postgres")]
    public async Task Replicas_start_together_on_an_empty_database_that_is_itself_still_starting()
    {
        await ConnectionStringAsync();
        await Postgres.StopAsync();

        var starting = StartReplicasAsync(3);
        await Postgres.StartAsync();

        var replicas = await starting;
        await replicas[0].Client.OpenShopAsync(capacity: 3);
        foreach (var replica in replicas)
            await replica.Client.ExpectAsync(200, Shop.Changes, Shop.Add("order"));
        await replicas[0].Client.ExpectRoomAsync(version: 3, room: 0);
    }

    [FactNeeding("bash")]
    public async Task On_SIGTERM_a_request_in_flight_is_finished_and_stored()
    {
        var service = await StartAsync(DatabaseKind.Sqlite);
        await service.Client.OpenShopAsync(capacity: 10);
        var body = JsonSerializer.SerializeToUtf8Bytes(Shop.Add("last", 4));
        var connection = Own(new TcpClient(service.Address.Host, service.Address.Port)).GetStream();
        var answer = Own(new StreamReader(connection));

        // "100 Continue" says that the service is handling the request, and waits for its body.
        await connection.WriteAsync(Encoding.ASCII.GetBytes(
            $"{Shop.Changes} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
            + $"Content-Length: {body.Length}\r\nExpect: 100-continue\r\n\r\n"));
        Assert.Equal("HTTP/1.1 100 Continue", await answer.ReadLineAsync());
        await service.SignalAsync("TERM");
        await UntilAsync("it shuts down", () => service.Log.Contains("shutting down", StringComparison.Ordinal));
        await connection.WriteAsync(body);

        Assert.Contains("HTTP/1.1 200 OK", await answer.ReadToEndAsync());
        Assert.Equal(0, await service.ExitCodeAsync());
        Assert.False(File.Exists(Path.Combine(service.DataDirectory, "feasibility.db-wal")), "The database was not closed.");
        await service.StartAsync();
        await service.Client.ExpectRoomAsync(version: 1, room: 6);
    }

    private static async Task ExpectRefusalAsync(ServiceProcess service, params string[] messages)
    {
        Assert.Equal(1, await service.RunToExitAsync());
        Assert.All(messages, message => Assert.True(service.Log.Contains(message, StringComparison.Ordinal), service.Log));
        Assert.DoesNotContain("   at ", service.Log);
    }
}
