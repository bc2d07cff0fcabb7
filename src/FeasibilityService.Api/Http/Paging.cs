using System.Buffers.Text;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace FeasibilityService.Api.Http;

/// <summary>One page of a list.</summary>
/// <param name="Items">The items of this page.</param>
/// <param name="Next">The `cursor` for the next page, or null on the last.</param>
internal record Page<T>(
    [property: Required] IReadOnlyList<T> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next);

/// <summary>Which page of a list to give.</summary>
internal sealed class PageQuery
{
    private const int Most = 10_000;

    /// <summary>The most items to give: 100 by default, at most 10,000.</summary>
    public int? Limit { get; set; }

    /// <summary>The `next` of the page before.</summary>
    public string? Cursor { get; set; }

    public static string CursorAt(long position) => position.ToString(CultureInfo.InvariantCulture);

    /// <summary>For a list in the order of its ids. <paramref name="fetch"/> takes the id to start after and how many to give.</summary>
    public async Task<(List<T> Items, string? Next)> ByIdAsync<T>(
        Faults faults, Func<string, int, Task<List<T>>> fetch, Func<T, string> idOf)
    {
        var after = Cursor is null
            ? string.Empty
            : Base64Url.IsValid(Cursor) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(Cursor)) : null;
        if (after is null || !Ids.IsPrintable(after) || after.Contains('\uFFFD', StringComparison.Ordinal))
            BadCursor(faults);
        var limit = CheckLimit(faults);

        var items = await fetch(after!, limit + 1);
        return items.Count <= limit
            ? (items, null)
            : (items[..limit], Base64Url.EncodeToString(Encoding.UTF8.GetBytes(idOf(items[limit - 1]))));
    }

    /// <summary>For a list whose items have ascending positions.</summary>
    public (long Start, int Limit) ByPosition(Faults faults)
    {
        long start = 0;
        if (Cursor is not null && !long.TryParse(Cursor, NumberStyles.None, CultureInfo.InvariantCulture, out start))
            BadCursor(faults);
        return (start, CheckLimit(faults));
    }

    private void BadCursor(Faults faults) =>
        faults.Add("cursor", $"{Faults.Quote(Cursor!)} is not a cursor of this list. Pass the value of next unchanged.");

    private int CheckLimit(Faults faults)
    {
        if (Limit is < 1 or > Most)
            faults.Add("limit", $"limit is {Limit}. It must be from 1 to {Most}.");
        faults.ThrowIfAny();
        return Limit ?? 100;
    }
}
