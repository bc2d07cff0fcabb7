using System.Diagnostics;

namespace FeasibilityService.Testing;

/// <summary>
/// A private PostgreSQL cluster in a temporary directory, on loopback, with the default durability. It is created when the first
/// database is asked for, so as a fixture it costs nothing while its tests are skipped.
/// </summary>
public sealed class PostgresServer : IAsyncLifetime, IAsyncDisposable
{
    // PostgreSQL refuses to run as root.
    public const string Account = "postgres";

    private readonly TemporaryDirectory _home = new();
    private readonly Shell _shell;
    private readonly Lazy<Task> _created;
    private int _databases;

    public PostgresServer()
    {
        _shell = new Shell { User = Account, Directory = _home.Path };
        _created = new Lazy<Task>(CreateClusterAsync);
    }

    public int Port { get; } = Ports.Reserve();

    /// <summary>Returns the connection string of a new, empty database.</summary>
    public async Task<string> CreateDatabaseAsync(string encoding = "UTF8")
    {
        await _created.Value;
        var name = $"feasibility{Interlocked.Increment(ref _databases)}";
        await _shell.RunAsync("createdb", $"--maintenance-db={UrlOfName("postgres")}", "-T", "template0", "-E", encoding, name);
        return $"Host=127.0.0.1;Port={Port};Username={Account};Database={name}";
    }

    /// <summary>The same database, as psql and pg_dump name it.</summary>
    public string UrlOf(string connectionString) => UrlOfName(connectionString.Split("Database=")[1]);

    /// <summary>Runs a statement as the superuser, and returns its result as text.</summary>
    public async Task<string> QueryAsync(string statement, string connectionString = "Database=postgres") =>
        (await _shell.RunAsync("psql", "--no-psqlrc", "--tuples-only", "--no-align", "-c", statement, UrlOf(connectionString))).Trim();

    /// <summary>Starts this server, which has not been used yet, as a copy that follows <paramref name="primary"/>.</summary>
    public async Task FollowAsync(PostgresServer primary)
    {
        await OwnHomeAsync();
        var source = $"--dbname={primary.UrlOfName("postgres")}";
        await _shell.RunAsync("pg_basebackup", source, "--pgdata=data", "--write-recovery-conf", "--checkpoint=fast", "--no-sync");
        await ConfigureAndStartAsync();
    }

    /// <summary>From now on a commit waits for a standby.</summary>
    public async Task RequireStandbyAsync()
    {
        await QueryAsync("ALTER SYSTEM SET synchronous_standby_names = '*'");
        await QueryAsync("SELECT pg_reload_conf()");
        await AwaitAsync("SELECT count(*) > 0 FROM pg_stat_replication WHERE sync_state = 'sync'");
    }

    /// <summary>Waits until the query returns true.</summary>
    public async Task AwaitAsync(string query)
    {
        for (var clock = Stopwatch.StartNew(); await QueryAsync(query) != "t"; await Task.Delay(20))
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), $"Waited in vain for {query}");
    }

    /// <summary>Makes this standby a primary.</summary>
    public Task PromoteAsync() => _shell.RunAsync("pg_ctl", "promote", "--pgdata=data", "--timeout=120");

    /// <summary>Starts it again after <see cref="StopAsync"/>, and waits until it takes connections.</summary>
    public Task StartAsync() => _shell.RunAsync("pg_ctl", "start", "--pgdata=data", "--log=log", "--timeout=120");

    /// <summary>A crash skips the shutdown checkpoint, so the next start has to recover.</summary>
    public Task StopAsync(bool crash = false) =>
        _shell.RunAsync("pg_ctl", "stop", "--pgdata=data", "--timeout=120", crash ? "--mode=immediate" : "--mode=fast");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_home.Path, "data", "postmaster.pid")))
            await StopAsync(crash: true);
        _home.Dispose();
    }

    Task IAsyncLifetime.InitializeAsync() => Task.CompletedTask;

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    private string UrlOfName(string database) => $"postgresql://{Account}@127.0.0.1:{Port}/{database}";

    private async Task CreateClusterAsync()
    {
        await OwnHomeAsync();
        await _shell.RunAsync("initdb", "--pgdata=data", $"--username={Account}", "--auth=trust", "--no-locale", "-E", "UTF8", "--no-sync");
        await ConfigureAndStartAsync();
    }

    private async Task OwnHomeAsync()
    {
        if (Environment.IsPrivilegedProcess)
            await new Shell().RunAsync("chown", Account, _home.Path);
    }

    private async Task ConfigureAndStartAsync()
    {
        await File.AppendAllLinesAsync(
            Path.Combine(_home.Path, "data", "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", $"port = {Port}", "unix_socket_directories = ''"]);
        await StartAsync();
    }
}
