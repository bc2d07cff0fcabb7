using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace FeasibilityService.Storage.Databases;

/// <summary>One open SQLite connection and its prepared statements. Its asynchronous calls complete before they return.</summary>
internal sealed class SqliteLink : Sql, IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly List<SqliteParameter> _boundBytes = [];

    public SqliteLink(string path, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
            ForeignKeys = true,
            DefaultTimeout = 10,
        };
        _connection = new SqliteConnection(settings.ConnectionString);
        _connection.Open();

        // On macOS a plain fsync leaves the data in the drive's cache. Any connection may be the one that makes the last checkpoint.
        Execute("PRAGMA fullfsync = ON");
    }

    /// <summary>False also after a full disk or an I/O error, on which SQLite may roll back by itself.</summary>
    public bool IsInTransaction => SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    public void Execute(string text) => Command(text, []).ExecuteNonQuery();

    public override Task<int> ExecuteAsync(string text, params object?[] values) => Command(text, values).ExecuteNonQueryAsync();

    public override async Task<List<T>> QueryEachAsync<T>(string text, Func<DbDataReader, T> map, IEnumerable<object?[]> runs)
    {
        var rows = new List<T>();
        foreach (var values in runs)
        {
            await using var reader = await Command(text, values).ExecuteReaderAsync();
            while (await reader.ReadAsync())
                rows.Add(map(reader));
        }

        return rows;
    }

    /// <summary>Lets go of the values last bound, which may be large.</summary>
    public void Unbind()
    {
        foreach (var parameter in _boundBytes)
            parameter.Value = DBNull.Value;
        _boundBytes.Clear();
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
            command.Dispose();
        _connection.Dispose();
    }

    private SqliteCommand Command(string text, object?[] values)
    {
        if (!_commands.TryGetValue(text, out var command))
        {
            command = new SqliteCommand(text, _connection);
            _commands[text] = command;
            for (var i = 1; i <= values.Length; i++)
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
        }

        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
            if (values[i] is byte[])
                _boundBytes.Add(command.Parameters[i]);
        }

        return command;
    }
}
