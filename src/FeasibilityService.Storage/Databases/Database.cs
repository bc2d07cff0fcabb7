using System.Data.Common;
using System.Net.Sockets;

namespace FeasibilityService.Storage.Databases;

/// <summary>
/// Runs the stores' SQL, which is the same on SQLite and PostgreSQL. Every failure of the database comes out as a
/// <see cref="StorageException"/>.
/// </summary>
public abstract class Database : IAsyncDisposable
{
    /// <summary>Whether other processes may write too. If not, what this process has cached is always current.</summary>
    public abstract bool IsShared { get; }

    public static Database Sqlite(string directory) => new SqliteDatabase(directory);

    public static Database Postgres(string connectionString) => new PostgresDatabase(connectionString);

    /// <summary>Connects, and creates or migrates the schema.</summary>
    public abstract Task OpenAsync(CancellationToken cancellation);

    /// <summary>Fails unless requests can be answered from this database. On a standby they cannot.</summary>
    public Task PingAsync() => ReadAsync(sql => sql.FirstAsync("SELECT version FROM schema_version", row => row.GetInt64(0)));

    public abstract ValueTask DisposeAsync();

    /// <summary>Each statement sees only what is committed and durable. Two statements may see different moments.</summary>
    internal abstract Task<T> ReadAsync<T>(Func<Sql, Task<T>> read);

    /// <summary>One transaction, which is durable when the task completes. It may be rolled back and run again first.</summary>
    internal abstract Task<T> WriteAsync<T>(Func<Sql, Task<T>> write);

    private protected static bool IsFailure(Exception exception) => exception
        is DbException or IOException or SocketException or TimeoutException or UnauthorizedAccessException or ObjectDisposedException;
}
