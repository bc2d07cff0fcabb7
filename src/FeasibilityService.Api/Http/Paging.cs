using System.Buffers.Text;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FluentValidation;

namespace FeasibilityService.Api.Http;

/// <summary>One page of a list.</summary>
/// <param name="Items">The items of this page.</param>
/// <param name="Next">The `cursor` for the next page, or null on the last.</param>
internal record Page<T>(
    [property: Required] IReadOnlyList<T> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next);

/// <summary>Which page of a list to give.</summary>
internal sealed class PageQuery
{
    private const int DefaultLimit = 100;

    private static readonly PageValidator Validator = new();

    /// <summary>The most items to give: 100 by default, at most 10,000.</summary>
    public int? Limit { get; set; }

    /// <summary>The `next` of the page before.</summary>
    public string? Cursor { get; set; }

    public static string? CursorAt(long? position) => position?.ToString(CultureInfo.InvariantCulture);

    /// <summary>For a list in the order of its ids. <paramref name="fetch"/> takes the id to start after and how many to give.</summary>
    public async Task<(List<T> Items, string? Next)> ByIdAsync<T>(
        Faults faults, Func<string, int, Task<List<T>>> fetch, Func<T, string> idOf)
    {
        var (after, limit) = Read(faults, IdIn);
        var items = await fetch(after ?? string.Empty, limit + 1);
        return items.Count <= limit
            ? (items, null)
            : (items[..limit], Base64Url.EncodeToString(Encoding.UTF8.GetBytes(idOf(items[limit - 1]))));
    }

    /// <summary>For a list whose items have ascending positions.</summary>
    public (long Start, int Limit) ByPosition(Faults faults)
    {
        var (start, limit) = Read(faults, PositionIn);
        return (start ?? 0, limit);
    }

    /// <summary>For any list. <paramref name="readCursor"/> gives null for what is not one of its cursors.</summary>
    public (T? Start, int Limit) Read<T>(Faults faults, Func<string, T?> readCursor)
    {
        var start = Cursor is null ? default : readCursor(Cursor);
        if (Cursor is not null && start is null)
            faults.Add("cursor", $"{Faults.Quote(Cursor)} is not a cursor of this list. Pass the value of next unchanged.");
        faults.Validate(Validator, this);
        faults.ThrowIfAny();
        return (start, Limit ?? DefaultLimit);
    }

    private static string? IdIn(string cursor)
    {
        var id = Base64Url.IsValid(cursor) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)) : null;
        return id is not null && Ids.IsPrintable(id) && !id.Contains('\uFFFD', StringComparison.Ordinal) ? id : null;
    }

    private static long? PositionIn(string cursor) =>
        long.TryParse(cursor, NumberStyles.None, CultureInfo.InvariantCulture, out var position) ? position : null;
}

internal sealed class PageValidator : AbstractValidator<PageQuery>
{
    private const int MaxLimit = 10_000;

    public PageValidator() => RuleFor(query => query.Limit)
        .InclusiveBetween(1, MaxLimit)
        .WithMessage($"limit is {{PropertyValue}}. It must be from 1 to {MaxLimit}.");
}
