using System.Globalization;
using System.Text.RegularExpressions;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Application.Values;

/// <summary>An ISO date. Of a date-time, the date counts as written, whatever the time zone.</summary>
public static partial class IsoDate
{
    public static DateOnly? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return text is [_, _, _, _, '-', _, _, '-', _, _, ..] && (text.Length == 10 || Time().IsMatch(text[10..]))
            && DateOnly.TryParseExact(text[..10], "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                ? date
                : null;
    }

    /// <summary>For an option that comes as text. Null, and reported, if it is no date.</summary>
    public static DateOnly? ReadDate(this Faults faults, string? text, Place place)
    {
        var date = Parse(text);
        if (text is not null && date is null)
            faults.Add(place, $"{Faults.Quote(text)} is not {Expectations.Of(typeof(DateOnly))}.");
        return date;
    }

    [GeneratedRegex(@"^[Tt ]([01][0-9]|2[0-3]):[0-5][0-9](:([0-5][0-9]|60)([.,][0-9]+)?)? ?([Zz]|[+-][0-9]{2}(:?[0-9]{2})?)?$")]
    private static partial Regex Time();
}
