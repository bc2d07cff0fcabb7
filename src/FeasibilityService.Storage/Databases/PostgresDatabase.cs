using System.Data.Common;
using System.Diagnostics;
using Npgsql;

namespace FeasibilityService.Storage.Databases;

/// <summary>A database that any number of replicas share. Conditional writes, at read committed, keep them in agreement.</summary>
internal sealed class PostgresDatabase : Database
{
    // Any fixed number: replicas that start together take turns at migrating.
    private const long MigrationLock = 0x4665617369626C65;
    private const int MostAttempts = 3;
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(30);

    // The connection string may override each of these.
    private static readonly Dictionary<string, object> Defaults = new()
    {
        // Leaves PostgreSQL's connections for other replicas.
        ["Maximum Pool Size"] = 20,
        ["Max Auto Prepare"] = 64,
        ["No Reset On Close"] = true,

        // The runtime image has no Kerberos library.
        ["GSS Encryption Mode"] = GssEncryptionMode.Disable,

        // A replica that freezes or loses its network inside a transaction must not keep a session locked.
        ["Options"] = "-c idle_in_transaction_session_timeout=10s",
    };

    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        var builder = new NpgsqlDataSourceBuilder(connectionString);
        foreach (var (keyword, value) in Defaults.Where(setting => !builder.ConnectionStringBuilder.ShouldSerialize(setting.Key)))
            builder.ConnectionStringBuilder[keyword] = value;

        // Outside a request, each poll of the allocation queue would be a trace of its own.
        _source = builder
            .ConfigureTracing(tracing => tracing
                .ConfigureCommandFilter(_ => Activity.Current is not null)
                .ConfigureBatchFilter(_ => Activity.Current is not null))
            .Build();
    }

    public override bool IsShared => true;

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(500, cancellation))
        {
            try
            {
                await WriteAsync(MigrateAsync);
                return;
            }
            catch (StorageException failure)
                when (failure.InnerException is DbException { IsTransient: true } && clock.Elapsed < StartPatience)
            {
                // PostgreSQL may be starting at the same moment.
            }
        }
    }

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    internal override Task<T> ReadAsync<T>(Func<Sql, Task<T>> read) => ConnectAsync(connection => read(new PostgresLink(connection)));

    internal override Task<T> WriteAsync<T>(Func<Sql, Task<T>> write) => ConnectAsync(async connection =>
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await using var transaction = await connection.BeginTransactionAsync();
                var link = new PostgresLink(connection);
                var result = await write(link);
                if (!link.IsAbandoned)
                    await transaction.CommitAsync();
                return result;
            }
            catch (PostgresException lost) when (IsLostRace(lost) && attempt < MostAttempts)
            {
                // Rolled back for certain, and the next run sees what won. Any other failure may be a commit that went through.
            }
        }
    });

    /// <summary>As when one replica deletes a factory while another opens a session on it.</summary>
    private static bool IsLostRace(PostgresException error) =>
        error.SqlState is PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.DeadlockDetected;

    private static async Task<bool> MigrateAsync(Sql sql)
    {
        if (await sql.FirstAsync("SHOW server_encoding", row => row.GetString(0)) is not "UTF8" and var encoding)
            throw new StorageException($"The database's encoding is {encoding}, which cannot hold every id. Create it as UTF8.");

        await sql.ExecuteAsync("SELECT pg_advisory_xact_lock($1)", MigrationLock);
        return await Schema.MigrateAsync(sql, "BYTEA", "TEXT COLLATE \"C\"");
    }

    private async Task<T> ConnectAsync<T>(Func<NpgsqlConnection, Task<T>> use)
    {
        try
        {
            await using var connection = await _source.OpenConnectionAsync();
            return await use(connection);
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            throw new StorageException($"PostgreSQL: {exception.Message}", exception);
        }
    }
}
