namespace FeasibilityService.Api.Imports.Tables;

/// <summary>Pieces of notes and messages.</summary>
internal static class Prose
{
    private const int MostListed = 30;

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToList();
        if (all.Count > MostListed)
            all = [.. all.Take(MostListed), $"{all.Count - MostListed} more"];
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}

/// <summary>The rows in which something was assumed, so that one note can tell of them all.</summary>
internal sealed class RowTally
{
    private int _first;

    public int Count { get; private set; }

    public void Add(int row)
    {
        if (Count++ == 0)
            _first = row;
    }

    public override string ToString() => Count == 1 ? $"row {_first}" : $"{Count} rows from row {_first} on";
}
