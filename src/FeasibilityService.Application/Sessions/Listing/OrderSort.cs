using System.Buffers.Text;
using System.Globalization;
using System.Text;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Sessions.Listing;

/// <summary>An order's place in a sorted list: the value that it is sorted by, if it has one, and its place in the session.</summary>
public readonly record struct SortKey(long Sequence, string? Text = null, decimal? Number = null)
{
    public bool HasValue => Text is not null || Number is not null;
}

/// <summary>
/// A way to sort orders. Those without the value come last, and equal ones oldest first. A cursor holds a key and not a position,
/// so a page neither repeats nor skips an order when others have come or gone before it.
/// </summary>
public sealed class OrderSort : IComparer<SortKey>
{
    private static readonly Dictionary<string, Func<BookEntry, Factory, SortKey>> Members = new(StringComparer.OrdinalIgnoreCase)
    {
        ["orderId"] = (entry, _) => new(entry.Sequence, Text: entry.Order.Id),
        ["product"] = (entry, factory) => new(entry.Sequence, Text: factory.Products[entry.Order.Product]),
        ["quantity"] = (entry, _) => new(entry.Sequence, Number: entry.Order.Quantity),
        ["release"] = (entry, _) => new(entry.Sequence, Number: entry.Order.Release?.DayNumber),
        ["due"] = (entry, _) => new(entry.Sequence, Number: entry.Order.Due?.DayNumber),
        ["priority"] = (entry, _) => new(entry.Sequence, Number: entry.Order.Priority),
    };

    private readonly string _name;
    private readonly int _direction;

    private OrderSort(string name, Func<BookEntry, Factory, SortKey> keyOf)
    {
        _name = name.ToUpperInvariant();
        _direction = name.StartsWith('-') ? -1 : 1;
        KeyOf = keyOf;
    }

    public static OrderSort OldestFirst { get; } = new(string.Empty, (entry, _) => new(entry.Sequence));

    internal Func<BookEntry, Factory, SortKey> KeyOf { get; }

    /// <summary>Reads a member's name, with a minus before it for descending.</summary>
    public static OrderSort Read(string? text, Faults faults)
    {
        if (text is null)
            return OldestFirst;

        var name = text.Trim();
        return Members.TryGetValue(name.StartsWith('-') ? name[1..] : name, out var keyOf)
            ? new OrderSort(name, keyOf)
            : throw faults.Fatal(
                "sort", $"{Faults.Quote(text)} is not one of {string.Join(", ", Members.Keys)}. A minus before it, as in -due, descends.");
    }

    public int Compare(SortKey x, SortKey y)
    {
        if (x.HasValue != y.HasValue)
            return x.HasValue ? -1 : 1;

        var order = x.Text is null || y.Text is null ? Nullable.Compare(x.Number, y.Number) : CompareNaturally(x.Text, y.Text);
        return order == 0 ? x.Sequence.CompareTo(y.Sequence) : _direction * Math.Sign(order);
    }

    public string CursorAt(SortKey key)
    {
        if (this == OldestFirst)
            return key.Sequence.ToString(CultureInfo.InvariantCulture);

        var text = FormattableString.Invariant($"{_name}\n{key.Sequence}\n{key.Text}\n{key.Number}");
        return Base64Url.EncodeToString(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Null unless <see cref="CursorAt"/> gives this cursor under this sort.</summary>
    public SortKey? KeyIn(string cursor)
    {
        if (this == OldestFirst)
            return SequenceIn(cursor) is { } position ? new SortKey(position) : null;

        var parts = Base64Url.IsValid(cursor) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)).Split('\n') : [];
        if (parts is not [_, var place, var text, var amount] || SequenceIn(place) is not { } sequence)
            return null;

        decimal? number = decimal.TryParse(amount, CultureInfo.InvariantCulture, out var parsed) ? parsed : null;
        var key = new SortKey(sequence, text.Length > 0 ? text : null, number);
        return CursorAt(key) == cursor ? key : null;
    }

    private static long? SequenceIn(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var sequence) ? sequence : null;

    /// <summary>In any letter case, and with digits as numbers: SO-9 before SO-10. It is the same in every culture.</summary>
    private static int CompareNaturally(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        while (!x.IsEmpty && !y.IsEmpty)
        {
            var areNumbers = char.IsAsciiDigit(x[0]) && char.IsAsciiDigit(y[0]);
            var left = areNumbers ? DigitsOf(x) : x[..1];
            var right = areNumbers ? DigitsOf(y) : y[..1];
            var order = areNumbers ? CompareNumbers(left, right) : char.ToUpperInvariant(x[0]) - char.ToUpperInvariant(y[0]);
            if (order != 0)
                return order;
            x = x[left.Length..];
            y = y[right.Length..];
        }

        return x.Length - y.Length;
    }

    private static ReadOnlySpan<char> DigitsOf(ReadOnlySpan<char> text)
    {
        var end = text.IndexOfAnyExceptInRange('0', '9');
        return end < 0 ? text : text[..end];
    }

    private static int CompareNumbers(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        x = x.TrimStart('0');
        y = y.TrimStart('0');
        return x.Length == y.Length ? x.SequenceCompareTo(y) : x.Length - y.Length;
    }
}
