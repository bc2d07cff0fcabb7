using System.Data.Common;
using Npgsql;

namespace FeasibilityService.Storage.Databases;

/// <summary>A database that any number of replicas share. Conditional writes at read-committed isolation keep them in agreement.</summary>
internal sealed class PostgresDatabase : Database
{
    // Any fixed number: replicas that start together take turns at migrating.
    private const long MigrationLock = 0x4665617369626C65;
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(30);

    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);

        // Defaults, which the connection string may override. A small pool leaves PostgreSQL's connections for other replicas,
        // and the runtime image has no Kerberos library.
        if (!settings.ShouldSerialize("Maximum Pool Size"))
            settings.MaxPoolSize = 20;
        if (!settings.ShouldSerialize("Max Auto Prepare"))
            settings.MaxAutoPrepare = 64;
        if (!settings.ShouldSerialize("GSS Encryption Mode"))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        _source = NpgsqlDataSource.Create(settings);
    }

    public override bool IsShared => true;

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        for (var giveUpAt = DateTime.UtcNow + StartPatience; ; await Task.Delay(500, cancellation))
        {
            try
            {
                await WriteAsync(async sql =>
                {
                    await sql.ExecuteAsync("SELECT pg_advisory_xact_lock($1)", MigrationLock);
                    return await Schema.MigrateAsync(sql, "BYTEA", "TEXT COLLATE \"C\"");
                });
                return;
            }
            catch (StorageException failure) when (failure.InnerException is DbException { IsTransient: true } && DateTime.UtcNow < giveUpAt)
            {
                // PostgreSQL may be starting at the same moment.
            }
        }
    }

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    internal override async Task<T> ReadAsync<T>(Func<Sql, Task<T>> read)
    {
        try
        {
            await using var connection = await _source.OpenConnectionAsync();
            return await read(new Statements(connection));
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            throw new StorageException($"PostgreSQL: {exception.Message}", exception);
        }
    }

    // Nothing is retried here: a commit that fails may have gone through.
    internal override Task<T> WriteAsync<T>(Func<Sql, Task<T>> write) => ReadAsync(async sql =>
    {
        await using var transaction = await ((Statements)sql).Connection.BeginTransactionAsync();
        var result = await write(sql);
        if (!sql.IsAbandoned)
            await transaction.CommitAsync();
        return result;
    });

    private sealed class Statements(NpgsqlConnection connection) : Sql
    {
        public NpgsqlConnection Connection => connection;

        protected override DbCommand Command(string text, object?[] values)
        {
            var command = new NpgsqlCommand(text, connection);
            foreach (var value in values)
                command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
            return command;
        }
    }
}
