using FeasibilityService.Testing;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace FeasibilityService.Api.Tests;

/// <summary>The service in this process, on Kestrel and a SQLite database of its own. Settings are written as "Auth:Mode=None".</summary>
public sealed class HostedService : IDisposable
{
    private readonly TemporaryDirectory _data = new();
    private readonly Host _host;

    public HostedService()
        : this([])
    {
    }

    private HostedService(string[] settings, Action<IServiceCollection>? add = null)
    {
        string[] usual = [$"Storage:Directory={_data.Path}", "urls=http://127.0.0.1:0", "Serilog:MinimumLevel:Default=Error"];
        _host = new Host([.. usual, .. settings], add);
        _host.UseKestrel();
        _host.StartServer();
        Client = new Client(
            new Uri(_host.Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>().Addresses.Single()));
    }

    public Client Client { get; }

    public IServiceProvider Services => _host.Services;

    public static HostedService With(Action<IServiceCollection> add) => new([], add);

    public static HostedService With(params string[] settings) => new(settings);

    public void Dispose()
    {
        Client.Dispose();
        _host.Dispose();
        _data.Dispose();
    }

    private sealed class Host(string[] settings, Action<IServiceCollection>? add) : WebApplicationFactory<Program>
    {
        protected override void ConfigureWebHost(IWebHostBuilder builder)
        {
            foreach (var setting in settings.Select(setting => setting.Split('=', 2)))
                builder.UseSetting(setting[0], setting[1]);
            builder.ConfigureServices(services => add?.Invoke(services));
        }
    }
}

/// <summary>Tests that share one service. Each works under an id of its own.</summary>
public abstract class ApiTest(HostedService service) : IClassFixture<HostedService>
{
    /// <summary>The factory of the paper's example 1.</summary>
    protected const string Example1 = """
        { 'machines': [{ 'id': 'A', 'capacity': 10 }, { 'id': 'B', 'capacity': 50 }, { 'id': 'C', 'capacity': 10 }],
          'routings': [{ 'product': '1', 'machines': ['A', 'B'] }, { 'product': '2', 'machines': ['B', 'C'] }] }
        """;

    protected Client Api => service.Client;

    protected IServiceProvider Services => service.Services;

    protected string Id { get; } = Guid.NewGuid().ToString("N");

    /// <summary>Registers the factory, and opens a session on it, both as <see cref="Id"/>.</summary>
    protected async Task OpenSessionAsync(object definition)
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", definition);
        await Api.ExpectAsync(201, "POST /sessions", new { id = Id, factoryId = Id });
    }
}
