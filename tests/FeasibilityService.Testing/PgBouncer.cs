using System.Diagnostics;

namespace FeasibilityService.Testing;

/// <summary>Real PgBouncer on loopback in transaction mode, with so few server connections that its clients have to share them.</summary>
public sealed class PgBouncer : IDisposable
{
    private readonly TemporaryDirectory _home = new();
    private readonly int _port = Ports.Reserve();
    private readonly PostgresServer _postgres;
    private readonly Process _process;

    /// <summary>It may not listen yet when this returns. The service waits for its database.</summary>
    public PgBouncer(PostgresServer postgres)
    {
        _postgres = postgres;
        var settings = Path.Combine(_home.Path, "pgbouncer.ini");
        File.WriteAllText(settings, $"""
            [databases]
            * = host=127.0.0.1 port={postgres.Port} user={PostgresServer.Account}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {_port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            """);

        // It refuses to run as root.
        string[] account = Environment.IsPrivilegedProcess ? [$"--user={PostgresServer.Account}"] : [];
        _process = Process.Start(Programs.Find("pgbouncer"), ["--quiet", .. account, settings]);
    }

    /// <summary>The same database, through the pooler.</summary>
    public string InFrontOf(string connectionString) => connectionString.Replace($"Port={_postgres.Port}", $"Port={_port}");

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _home.Dispose();
    }
}
