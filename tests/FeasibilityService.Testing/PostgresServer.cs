namespace FeasibilityService.Testing;

/// <summary>
/// A private PostgreSQL cluster in a temporary directory, on loopback, with the default durability. It is created when the first
/// database is asked for, so as a fixture it costs nothing while its tests are skipped.
/// </summary>
public sealed class PostgresServer : IAsyncLifetime, IAsyncDisposable
{
    // PostgreSQL refuses to run as root.
    private const string Account = "postgres";

    private readonly TemporaryDirectory _home = new();
    private readonly int _port = Ports.Reserve();
    private readonly Shell _shell;
    private readonly Lazy<Task> _created;
    private int _databases;

    public PostgresServer()
    {
        _shell = new Shell { User = Account, Directory = _home.Path };
        _created = new Lazy<Task>(CreateClusterAsync);
    }

    /// <summary>Returns the connection string of a new, empty database.</summary>
    public async Task<string> CreateDatabaseAsync(string encoding = "UTF8")
    {
        await _created.Value;
        var name = $"feasibility{Interlocked.Increment(ref _databases)}";
        await _shell.RunAsync("createdb", $"--maintenance-db={UrlOfName("postgres")}", "-T", "template0", "-E", encoding, name);
        return $"Host=127.0.0.1;Port={_port};Username={Account};Database={name}";
    }

    /// <summary>The same database, as psql and pg_dump name it.</summary>
    public string UrlOf(string connectionString) => UrlOfName(connectionString.Split("Database=")[1]);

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

    private string UrlOfName(string database) => $"postgresql://{Account}@127.0.0.1:{_port}/{database}";

    private async Task CreateClusterAsync()
    {
        if (Environment.IsPrivilegedProcess)
            await new Shell().RunAsync("chown", Account, _home.Path);
        await _shell.RunAsync("initdb", "--pgdata=data", $"--username={Account}", "--auth=trust", "--no-locale", "-E", "UTF8", "--no-sync");
        await File.AppendAllLinesAsync(
            Path.Combine(_home.Path, "data", "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", $"port = {_port}", "unix_socket_directories = ''"]);
        await StartAsync();
    }
}
