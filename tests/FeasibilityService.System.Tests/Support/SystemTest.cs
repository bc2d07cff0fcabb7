using System.Diagnostics;
using System.Globalization;

namespace FeasibilityService.SystemTests.Support;

/// <summary>A test with processes of its own, which end with it. Waits are for a condition; their limits only stop a hang.</summary>
public abstract class SystemTest : IAsyncLifetime
{
    protected static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Stack<IDisposable> _owned = [];
    private string? _connectionString;

    protected PostgresServer Postgres { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        while (_owned.TryPop(out var owned))
            owned.Dispose();
        await Postgres.DisposeAsync();
    }

    protected static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(20))
            Assert.True(clock.Elapsed < Patience, $"Waited in vain until {what}.");
    }

    protected static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));

    /// <summary>Kills the service, as kill -9 does, and starts it on the same data.</summary>
    protected static Task RestartAsync(ServiceProcess service, params string[] settings)
    {
        service.Kill();
        service.Settings.AddRange(settings);
        return service.StartAsync();
    }

    /// <summary>The value of the one line of a Prometheus scrape that has this name and label.</summary>
    protected static double Metric(Answer scrape, string name, string label)
    {
        var line = Assert.Single(scrape.Text.Split('\n'), line =>
            line.StartsWith(name + "{", StringComparison.Ordinal) && line.Contains(label.Replace('\'', '"'), StringComparison.Ordinal));
        return double.Parse(line[(line.LastIndexOf('}') + 1)..].Trim().Split(' ')[0], CultureInfo.InvariantCulture);
    }

    protected T Own<T>(T resource)
        where T : IDisposable
    {
        _owned.Push(resource);
        return resource;
    }

    /// <summary>A service on SQLite, not yet started.</summary>
    protected ServiceProcess Service(params string[] settings) => Own(new ServiceProcess(settings));

    /// <summary>This test's one PostgreSQL database.</summary>
    protected async Task<string> ConnectionStringAsync() => _connectionString ??= await Postgres.CreateDatabaseAsync();

    protected async Task<ServiceProcess> StartAsync(DatabaseKind kind, params string[] settings) =>
        kind == DatabaseKind.Sqlite ? await Service(settings).StartAsync() : (await StartReplicasAsync(1, settings))[0];

    /// <summary>Starts them all at the same moment.</summary>
    protected async Task<ServiceProcess[]> StartReplicasAsync(int count, params string[] settings)
    {
        string[] all = [$"ConnectionStrings:Postgres={await ConnectionStringAsync()}", .. settings];
        return await Task.WhenAll(Enumerable.Range(0, count).Select(_ => Service(all).StartAsync()));
    }
}
