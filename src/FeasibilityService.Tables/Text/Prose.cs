namespace FeasibilityService.Tables.Text;

/// <summary>Pieces of notes and messages.</summary>
public static class Prose
{
    private const int MaxListed = 30;
    private const int MaxQuoted = 80;

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToList();
        if (all.Count > MaxListed)
            all = [.. all.Take(MaxListed), $"{all.Count - MaxListed} more"];
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>A text from a file, short enough for a message.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text)
    {
        if (text.Length <= MaxQuoted)
            return text;
        var end = MaxQuoted - 3;
        return $"{text[..(char.IsLowSurrogate(text[end]) ? end - 1 : end)]}…";
    }

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}

/// <summary>The rows in which something was assumed, so that one note can tell of them all.</summary>
public sealed class RowTally
{
    private int _first;
    private int _last;

    public int Count { get; private set; }

    public void Add(int row)
    {
        if (Count == 0)
            _first = row;
        if (row != _last)
            Count++;
        _last = row;
    }

    public override string ToString() => Count == 1 ? $"row {_first}" : $"{Count} rows from row {_first} on";
}
