using System.Data.Common;
using Npgsql;

namespace FeasibilityService.Storage.Databases;

/// <summary>
/// Statements on one open PostgreSQL connection. Each call is one round trip, because a session's row may be locked meanwhile. Nothing
/// is left on the connection between transactions, so a pooler may give each to another server process.
/// </summary>
/// <param name="replication">Null while the schema may be missing.</param>
internal sealed class PostgresLink(NpgsqlConnection connection, Replication? replication) : Sql
{
    private string[] _opening = [];
    private bool _isInTransaction;
    private bool _isWaitCancelled;

    /// <summary>Starts a transaction with these statements, which are sent together with the next one.</summary>
    public void Begin(string[] opening)
    {
        _opening = opening;
        _isInTransaction = true;
    }

    /// <summary>Commits, or rolls back if abandoned. Even then the caller's result rests on what the transaction has read.</summary>
    public Task EndAsync()
    {
        NpgsqlBatchCommand[] ending = IsAbandoned ? [new("ROLLBACK"), .. Check()] : [.. Check(), new("COMMIT")];
        return SendAsync(ending, _ => true);
    }

    public override async Task<int> ExecuteAsync(string text, params object?[] values)
    {
        var command = Command(text, values);
        await RunAsync([command], _ => true);
        return command.RecordsAffected;
    }

    public override Task<List<T>> QueryEachAsync<T>(string text, Func<DbDataReader, T> map, IEnumerable<object?[]> runs)
    {
        NpgsqlBatchCommand[] commands = [.. runs.Select(values => Command(text, values))];
        return commands.Length == 0 ? Task.FromResult<List<T>>([]) : RunAsync(commands, map);
    }

    private static NpgsqlBatchCommand Command(string text, object?[] values)
    {
        var command = new NpgsqlBatchCommand(text);
        foreach (var value in values)
            command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        return command;
    }

    private NpgsqlBatchCommand[] Check() => replication is null ? [] : [replication.Check()];

    /// <summary>Outside a transaction, a batch is a transaction of its own.</summary>
    private Task<List<T>> RunAsync<T>(NpgsqlBatchCommand[] commands, Func<DbDataReader, T> map) =>
        SendAsync(_isInTransaction ? commands : [.. commands, .. Check()], map);

    private async Task<List<T>> SendAsync<T>(NpgsqlBatchCommand[] commands, Func<DbDataReader, T> map)
    {
        await using var batch = new NpgsqlBatch(connection);
        foreach (var command in _opening.Select(text => new NpgsqlBatchCommand(text)).Concat(commands))
            batch.BatchCommands.Add(command);
        _opening = [];

        var rows = new List<T>();
        long? visibleCommits = null;
        connection.Notice += OnNotice;
        try
        {
            await using var reader = await batch.ExecuteReaderAsync();
            do
            {
                while (await reader.ReadAsync())
                {
                    if (reader.GetName(0) == Replication.Column)
                        visibleCommits = reader.GetInt64(0);
                    else
                        rows.Add(map(reader));
                }
            }
            while (await reader.NextResultAsync());
        }
        finally
        {
            connection.Notice -= OnNotice;
        }

        if (_isWaitCancelled)
            throw new StorageException("PostgreSQL: the synchronous standby has not confirmed the newest commits.");
        if (visibleCommits is { } confirmed)
            replication?.Confirm(confirmed);
        return rows;
    }

    private void OnNotice(object sender, NpgsqlNoticeEventArgs raised) => _isWaitCancelled |= Replication.IsCancelledWait(raised.Notice);
}
