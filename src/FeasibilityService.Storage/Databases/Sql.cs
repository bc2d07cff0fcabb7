using System.Data.Common;

namespace FeasibilityService.Storage.Databases;

/// <summary>Statements on one connection. Parameters are written $1, $2 and so on.</summary>
internal abstract class Sql
{
    /// <summary>Set by <see cref="Abandon"/>: the transaction is rolled back instead of committed.</summary>
    public bool IsAbandoned { get; set; }

    /// <summary>Undoes this transaction's writes. Returns false, for the caller to pass on.</summary>
    public bool Abandon()
    {
        IsAbandoned = true;
        return false;
    }

    /// <summary>Returns the number of rows written.</summary>
    public abstract Task<int> ExecuteAsync(string text, params object?[] values);

    public Task<List<T>> QueryAsync<T>(string text, Func<DbDataReader, T> map, params object?[] values) =>
        QueryEachAsync(text, map, [values]);

    public async Task<T?> FirstAsync<T>(string text, Func<DbDataReader, T> map, params object?[] values) =>
        (await QueryAsync(text, map, values)).FirstOrDefault();

    /// <summary>Runs one statement with each list of values in turn, and returns the rows of all the runs.</summary>
    public abstract Task<List<T>> QueryEachAsync<T>(string text, Func<DbDataReader, T> map, IEnumerable<object?[]> runs);
}

internal static class Rows
{
    public static T? OrNull<T>(this DbDataReader row, int column) => row.IsDBNull(column) ? default : row.GetFieldValue<T>(column);

    public static long? NumberOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInt64(column);

    /// <summary>Times are stored as milliseconds since 1970, UTC.</summary>
    public static long Stamp(this TimeProvider time, TimeSpan offset = default) => (time.GetUtcNow() + offset).ToUnixTimeMilliseconds();
}
