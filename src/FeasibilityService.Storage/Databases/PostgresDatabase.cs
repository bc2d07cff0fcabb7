using System.Diagnostics;
using Npgsql;

namespace FeasibilityService.Storage.Databases;

/// <summary>A database that any number of replicas share. Conditional writes, at read committed, keep them in agreement.</summary>
internal sealed class PostgresDatabase : Database
{
    // Any fixed number: replicas that start together take turns at migrating.
    private const long MigrationLock = 0x4665617369626C65;
    private const int MaxAttempts = 3;
    private const int MaxPreparedStatements = 64;
    private const string Begin = "BEGIN ISOLATION LEVEL READ COMMITTED";
    private const string IdleTimeout = "idle_in_transaction_session_timeout";
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(30);

    // The connection string may override each of these.
    private static readonly Dictionary<string, object> Defaults = new()
    {
        // Leaves PostgreSQL's connections for other replicas.
        ["Maximum Pool Size"] = 20,
        ["No Reset On Close"] = true,

        // The runtime image has no Kerberos library.
        ["GSS Encryption Mode"] = GssEncryptionMode.Disable,
    };

    private readonly NpgsqlConnectionStringBuilder _settings;
    private readonly Replication _replication = new();
    private readonly string[] _opening;
    private NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        _settings = new NpgsqlConnectionStringBuilder(connectionString);
        foreach (var (keyword, value) in Defaults.Where(setting => !_settings.ShouldSerialize(setting.Key)))
            _settings[keyword] = value;
        if (HasSeveralHosts)
            _settings.TargetSessionAttributes = "primary";

        // A replica that freezes or loses its network inside a transaction must not keep a session locked.
        var hasOwnTimeout = _settings.Options?.Contains(IdleTimeout, StringComparison.OrdinalIgnoreCase) == true;
        _opening = hasOwnTimeout ? [Begin] : [Begin, $"SET LOCAL {IdleTimeout} = '10s'"];
        _source = BuildSource();
    }

    public override bool IsShared => true;

    private bool HasSeveralHosts => _settings.Host?.Contains(',') == true;

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                await TransactAsync(MigrateAsync, replication: null);
                await PrepareUnlessPooledAsync();
                return;
            }
            catch (StorageException failure) when (MayBeStarting(failure.InnerException) && clock.Elapsed < StartPatience)
            {
                await Task.Delay(500, cancellation);
            }
        }
    }

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    internal override Task<T> ReadAsync<T>(Func<Sql, Task<T>> read) =>
        ConnectAsync(connection => read(new PostgresLink(connection, _replication)));

    internal override Task<T> WriteAsync<T>(Func<Sql, Task<T>> write) => TransactAsync(write, _replication);

    /// <summary>As when one replica deletes a factory while another opens a session on it.</summary>
    private static bool IsLostRace(Exception? cause) =>
        cause is PostgresException { SqlState: PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.DeadlockDetected };

    private static async Task<bool> MigrateAsync(Sql sql)
    {
        var encoding = await sql.FirstAsync("SHOW server_encoding", row => row.GetString(0));
        if (encoding != "UTF8")
            throw new StorageException($"The database's encoding is {encoding}, which cannot hold every id. Create it as UTF8.");

        await sql.ExecuteAsync("SELECT pg_advisory_xact_lock($1)", MigrationLock);
        var migrated = await Schema.MigrateAsync(sql, "BYTEA", "TEXT COLLATE \"C\"");
        await Replication.CreateTableAsync(sql);
        return migrated;
    }

    /// <summary>Npgsql does not call it transient when none of several hosts is the primary, as during a failover.</summary>
    private bool MayBeStarting(Exception? cause) =>
        cause is NpgsqlException { IsTransient: true } || (HasSeveralHosts && cause is NpgsqlException and not PostgresException);

    // Outside a request, each poll of the job queue would be a trace of its own.
    private NpgsqlDataSource BuildSource() => new NpgsqlDataSourceBuilder(_settings.ConnectionString)
        .ConfigureTracing(tracing => tracing
            .ConfigureCommandFilter(_ => Activity.Current is not null)
            .ConfigureBatchFilter(_ => Activity.Current is not null))
        .Build();

    /// <summary>
    /// A prepared statement lives in one server process, and a pooler such as PgBouncer gives each transaction to any of them. A pooler
    /// shows itself by greeting its client with a process id of its own making.
    /// </summary>
    private async Task PrepareUnlessPooledAsync()
    {
        if (_settings.ShouldSerialize("Max Auto Prepare"))
            return;

        var isDirect = await ConnectAsync(connection => new PostgresLink(connection, replication: null)
            .FirstAsync("SELECT pg_backend_pid() = $1", row => row.GetBoolean(0), connection.ProcessID));
        if (isDirect)
        {
            _settings.MaxAutoPrepare = MaxPreparedStatements;
            await _source.DisposeAsync();
            _source = BuildSource();
        }
    }

    private async Task<T> TransactAsync<T>(Func<Sql, Task<T>> write, Replication? replication)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await ConnectAsync(async connection =>
                {
                    var link = new PostgresLink(connection, replication);
                    link.Begin(_opening);
                    var result = await write(link);
                    await link.EndAsync();
                    return result;
                });
            }
            catch (StorageException failure) when (IsLostRace(failure.InnerException) && attempt < MaxAttempts)
            {
                // Rolled back for certain, and the next run sees what won. Any other failure may be a commit that went through.
            }
        }
    }

    /// <summary>Closing the connection rolls back a transaction that a failure has left open.</summary>
    private async Task<T> ConnectAsync<T>(Func<NpgsqlConnection, Task<T>> use)
    {
        try
        {
            await using var connection = await _source.OpenConnectionAsync();
            return await use(connection);
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.ReadOnlySqlTransaction)
        {
            throw new StorageException("PostgreSQL: this server is a standby, or read-only. Connect to the primary.", refusal);
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            throw new StorageException($"PostgreSQL: {exception.Message}", exception);
        }
    }
}
