using System.Globalization;
using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

/// <summary>
/// Days and ISO weeks, as cells have them, and the shorter forms that head the columns of a plan: months, and days without a year.
/// A year that is left out is the one that brings the date nearest to a given day.
/// </summary>
internal static partial class SpanText
{
    private const string WeekWord = @"(w|kw|cw|wk|week|woche|sem|semana|semaine)\.?[- ]?";
    private const string Week = "(?<w>[0-9]{1,2})";

    /// <summary>A day, or a week such as 2027-W05 or KW 5.</summary>
    public static DateSpan? InCell(string text, DateOrder order, DateOnly? near)
    {
        if (DateText.Parse(text, order) is { } day)
            return new DateSpan(day, day);
        return Weeks().Match(text) is { Success: true, Groups: var parts } ? InYear(parts, near, year => WeekOf(year, parts)) : null;
    }

    /// <summary>Also Jan 2027, 2027-01, 1月, 4-Jan and 4.1.</summary>
    public static DateSpan? InHeading(string text, DateOrder order, DateOnly? near)
    {
        if (InCell(text, order, near) is { } span)
            return span;
        if (Months().Match(text) is { Success: true, Groups: var parts })
            return InYear(parts, near, year => MonthOf(year, DateText.MonthOf(parts)));

        if (near is null || !DayAndMonth().IsMatch(text))
            return null;
        var day = Remark().Replace(text, string.Empty);
        return Nearest(near, year => InCell(WithYear(day, year), order, near: null));
    }

    /// <summary>Under a heading that says so, 5, 5/2027 and 202705 are weeks.</summary>
    public static string AsWeek(string text) => BareWeek().Match(text) is { Success: true, Groups: var parts }
        ? $"W{parts["w"]} {parts["y"]}".TrimEnd()
        : text;

    private static string WithYear(string day, int year) => day switch
    {
        [.., '日'] => $"{year}年{day}",
        [.., '.'] => $"{day}{year}",
        _ when day.Contains('/', StringComparison.Ordinal) => $"{day}/{year}",
        _ => $"{day} {year}",
    };

    private static DateSpan? InYear(GroupCollection parts, DateOnly? near, Func<int, DateSpan?> spanIn) =>
        parts["y"].Success ? spanIn(DateText.YearOf(parts["y"])) : Nearest(near, spanIn);

    private static DateSpan? Nearest(DateOnly? near, Func<int, DateSpan?> spanIn) => near is not { } day ? null : Enumerable
        .Range(day.Year - 1, 3)
        .Select(spanIn)
        .Where(span => span is not null)
        .MinBy(span => Math.Abs(span!.Value.First.DayNumber - day.DayNumber));

    private static DateSpan? WeekOf(int year, GroupCollection parts)
    {
        var week = DateText.Number(parts["w"]);
        if (year is < 1900 or >= 9999 || week < 1 || week > ISOWeek.GetWeeksInYear(year))
            return null;

        var monday = ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday);
        if (!parts["d"].Success)
            return new DateSpan(monday, monday.AddDays(6));
        var day = monday.AddDays(DateText.Number(parts["d"]) - 1);
        return new DateSpan(day, day);
    }

    private static DateSpan? MonthOf(int year, int month) =>
        DateText.DateOf(year, month, 1) is { } first ? new DateSpan(first, first.AddDays(DateTime.DaysInMonth(year, month) - 1)) : null;

    [GeneratedRegex(
        $"^((?<y>[0-9]{{4}})[-/. ]?({WeekWord}|s){Week}(-(?<d>[1-7]))?|(?<y>[0-9]{{4}})W(?<w>[0-9]{{2}})(?<d>[1-7])"
        + $"|(?<y>[0-9]{{2}})-?W{Week}|s{Week}[-/. ](?<y>20[0-9]{{2}})|{WeekWord}(?<y>20[0-9]{{2}})[-/. ]?{Week}"
        + $@"|({WeekWord}{Week}|{Week}\.? ?kw)([-/.,' ]{{1,3}}{DateText.Year})?|((?<y>[0-9]{{4}})年)? ?第?{Week}[周週])$",
        DateText.Options)]
    private static partial Regex Weeks();

    [GeneratedRegex($"^((?<y>20[0-9]{{2}})[-/. ]?{Week}|{Week}([-/. ](?<y>20[0-9]{{2}}))?)$", DateText.Options)]
    private static partial Regex BareWeek();

    // 'Jan 27' could be a day or a month, and 'Jan-27' is how Excel writes the month.
    [GeneratedRegex(
        $@"^({DateText.MonthName}\.?([-/ ]?(?<y>[0-9]{{4}})|(-| ?')(?<y>[2-9][0-9]))?|(?<y>[0-9]{{4}})[-/.](?<m>[0-9]{{1,2}})"
        + "|(?<m>[0-9]{1,2})[-/.](?<y>[0-9]{4})|((?<y>[0-9]{4})年)?(?<m>[0-9]{1,2})月)$",
        DateText.Options)]
    private static partial Regex Months();

    /// <summary>Only spares the parses of text that cannot be a day without its year.</summary>
    [GeneratedRegex(@"^[^0-9]{0,24}[0-9]{1,2}([./月] ?[0-9]{1,2})?[^0-9]{0,24}$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@" ?\(\w{1,3}\)$")]
    private static partial Regex Remark();
}
