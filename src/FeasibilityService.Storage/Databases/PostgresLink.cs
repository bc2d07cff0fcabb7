using System.Data.Common;
using Npgsql;

namespace FeasibilityService.Storage.Databases;

/// <summary>Statements on one open PostgreSQL connection.</summary>
internal sealed class PostgresLink(NpgsqlConnection connection) : Sql
{
    /// <summary>In one round trip, because a session's row may be locked meanwhile.</summary>
    public override async Task<List<T>> QueryEachAsync<T>(string text, Func<DbDataReader, T> map, IEnumerable<object?[]> runs)
    {
        await using var batch = new NpgsqlBatch(connection);
        foreach (var values in runs)
        {
            var command = new NpgsqlBatchCommand(text);
            Bind(command.Parameters, values);
            batch.BatchCommands.Add(command);
        }

        var rows = new List<T>();
        if (batch.BatchCommands.Count == 0)
            return rows;

        await using var reader = await batch.ExecuteReaderAsync();
        do
        {
            while (await reader.ReadAsync())
                rows.Add(map(reader));
        }
        while (await reader.NextResultAsync());
        return rows;
    }

    protected override DbCommand Command(string text, object?[] values)
    {
        var command = new NpgsqlCommand(text, connection);
        Bind(command.Parameters, values);
        return command;
    }

    private static void Bind(NpgsqlParameterCollection parameters, object?[] values)
    {
        foreach (var value in values)
            parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
    }
}
