using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace FeasibilityService.Storage.Databases;

/// <summary>
/// The embedded database, for one process. One thread writes: it takes all waiting transactions, runs them in turn, and
/// commits them together, so concurrent requests share one sync of the disk.
/// </summary>
internal sealed class SqliteDatabase(string directory) : Database
{
    private const int MaxInOneCommit = 256;
    private const int MaxIdleReaders = 8;

    private readonly string _path = Path.GetFullPath(Path.Combine(directory, "feasibility.db"));
    private readonly string _logPath = Path.GetFullPath(Path.Combine(directory, "feasibility.db-wal"));
    private readonly BlockingCollection<IWrite> _writes = [];
    private readonly ConcurrentQueue<SqliteLink> _readers = [];
    private FileStream? _lock;
    private Task _writer = Task.CompletedTask;
    private volatile bool _lost;

    private interface IWrite
    {
        /// <summary>What went wrong with this write alone.</summary>
        Exception? Failure { get; set; }

        void Run(Sql sql);

        void Finish(Exception? groupFailure);
    }

    public override bool IsShared => false;

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        try
        {
            Lock();
            var link = new SqliteLink(_path, SqliteOpenMode.ReadWriteCreate);
            _writer = Task.Factory.StartNew(() => WriteUntilClosed(link), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            link.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864");

            // Busy sessions rewrite the same few pages, so fewer checkpoints write less. Neither setting touches durability.
            link.Execute("PRAGMA wal_autocheckpoint = 8000; PRAGMA temp_store = MEMORY");

            // The first read creates the write-ahead log, which then stays while this connection is open.
            link.Execute("PRAGMA schema_version");
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            throw new StorageException(
                $"Cannot open {_path}: {exception.Message} Storage:Directory must be writable, and its database sound.", exception);
        }

        await WriteAsync(sql => Schema.MigrateAsync(sql, "BLOB", "TEXT"));
    }

    public override async ValueTask DisposeAsync()
    {
        _writes.CompleteAdding();
        while (_readers.TryDequeue(out var reader))
            reader.Dispose();
        await _writer;
        _lock?.Dispose();
    }

    internal override async Task<T> ReadAsync<T>(Func<Sql, Task<T>> read)
    {
        SqliteLink? link = null;
        try
        {
            EnsurePresent();
            link = _readers.TryDequeue(out var idle) ? idle : new SqliteLink(_path, SqliteOpenMode.ReadWrite);
            var result = await read(link);
            if (_readers.Count < MaxIdleReaders && !_writes.IsAddingCompleted)
            {
                _readers.Enqueue(link);
                link = null;
            }

            return result;
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            throw Translate(exception);
        }
        finally
        {
            link?.Dispose();
        }
    }

    internal override Task<T> WriteAsync<T>(Func<Sql, Task<T>> write)
    {
        var pending = new Write<T>(write);
        try
        {
            _writes.Add(pending);
        }
        catch (InvalidOperationException closed)
        {
            throw new StorageException("The database is closed.", closed);
        }

        return pending.Task;
    }

    private static Exception Translate(Exception cause) =>
        IsFailure(cause) ? new StorageException($"SQLite: {cause.Message}", cause) : cause;

    /// <summary>
    /// A savepoint costs about as much as a small write, and is rarely needed. If one is, this starts the transaction anew.
    /// </summary>
    private static bool TryAllAtOnce(SqliteLink link, List<IWrite> group)
    {
        link.IsAbandoned = false;
        try
        {
            for (var i = 0; i < group.Count && !link.IsAbandoned; i++)
                group[i].Run(link);
        }
        catch (Exception) when (link.IsInTransaction)
        {
            link.Abandon();
        }

        if (link.IsAbandoned)
            link.Execute("ROLLBACK; BEGIN IMMEDIATE");
        return !link.IsAbandoned;
    }

    /// <summary>A write that fails takes no other with it, unless SQLite has given up the whole transaction.</summary>
    private static void RunInSavepoint(SqliteLink link, IWrite write)
    {
        link.IsAbandoned = false;
        link.Execute("SAVEPOINT one");
        try
        {
            write.Run(link);
        }
        catch (Exception exception) when (link.IsInTransaction)
        {
            write.Failure = Translate(exception);
        }

        if (link.IsAbandoned || write.Failure is not null)
            link.Execute("ROLLBACK TO one");
        link.Execute("RELEASE one");
    }

    /// <summary>The operating system releases the lock when the process ends, however it ends.</summary>
    private void Lock()
    {
        var path = Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(_path)!).FullName, "feasibility.lock");
        try
        {
            _lock = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (File.Exists(path))
        {
            throw new StorageException(
                $"Cannot lock {path}: another process is using this directory, or it is read-only. Give each process its own "
                + "Storage:Directory, or set ConnectionStrings:Postgres to run several replicas.",
                exception);
        }
    }

    /// <summary>SQLite would go on writing to a deleted file, and acknowledge what no restart can find.</summary>
    private void EnsurePresent()
    {
        if (!File.Exists(_path) || !File.Exists(_logPath))
            _lost = true;
        if (_lost)
            throw new IOException("The database or its write-ahead log has disappeared. Restore it and restart the service.");
    }

    private void WriteUntilClosed(SqliteLink link)
    {
        using var _ = link;
        var group = new List<IWrite>();
        foreach (var first in _writes.GetConsumingEnumerable())
        {
            group.Add(first);
            while (group.Count < MaxInOneCommit && _writes.TryTake(out var next))
                group.Add(next);

            var failure = Commit(link, group);
            group.ForEach(write => write.Finish(failure));
            group.Clear();
            link.Unbind();
        }
    }

    private Exception? Commit(SqliteLink link, List<IWrite> group)
    {
        try
        {
            EnsurePresent();
            link.Execute("BEGIN IMMEDIATE");
            if (group.Count == 1 || !TryAllAtOnce(link, group))
                group.ForEach(write => RunInSavepoint(link, write));
            link.Execute("COMMIT");
            return null;
        }
        catch (Exception exception)
        {
            try
            {
                link.Execute("ROLLBACK");
            }
            catch (SqliteException)
            {
                // After a full disk or an I/O error, SQLite has rolled back by itself.
            }

            return Translate(exception);
        }
    }

    private sealed class Write<T>(Func<Sql, Task<T>> write)
        : TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously), IWrite
    {
        private T? _result;

        public Exception? Failure { get; set; }

        public void Run(Sql sql) => _result = write(sql).GetAwaiter().GetResult();

        public void Finish(Exception? groupFailure)
        {
            if ((groupFailure ?? Failure) is { } failure)
                SetException(failure);
            else
                SetResult(_result!);
        }
    }
}
