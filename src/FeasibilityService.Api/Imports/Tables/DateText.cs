using System.Globalization;
using System.Text.RegularExpressions;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>The order of day, month and year in a date such as 01/02/27.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>Dates as people write them. A weekday and a time of day are passed over, and a year of two digits is in this century.</summary>
internal static partial class DateText
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const int ReiwaYearZero = 2018;

    private const string Weekday = @"((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?";
    private const string Time = @"( ?\(\w{1,3}\))?((,? +|T)[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)? ?([ap]m|z|[+-][0-9:]{2,5})?)?";
    private const string Day = "(?<d>[0-9]{1,2})(st|nd|rd|th)?";
    private const string MonthName = @"(?<name>\p{L}{3,9})";
    private const string Year = "(?<y>[0-9]{4}|[0-9]{2})";
    private const string Gap = "[-/., ]{0,2}";

    /// <summary>In English, German and French. Any three or more letters that begin only one month's names stand for it.</summary>
    private static readonly string[][] Months =
    [
        ["january", "januar", "janvier"], ["february", "februar", "février"], ["march", "märz", "mrz", "mars"], ["april", "avril"],
        ["may", "mai"], ["june", "juni", "juin"], ["july", "juli", "juillet"], ["august", "août"], ["september", "septembre"],
        ["october", "oktober", "octobre"], ["november", "novembre"], ["december", "dezember", "décembre"],
    ];

    /// <summary>A date that spells out its order, as 2027/1/31 and 31 Jan 2027 do, is the same for every order.</summary>
    public static DateOnly? Parse(string text, DateOrder order)
    {
        if (Spelt().Match(text) is { Success: true, Groups: var parts })
        {
            var year = parts["reiwa"].Success ? ReiwaYearZero + Number(parts["reiwa"]) : YearOf(parts["y"]);
            return DateOf(year, parts["name"].Success ? MonthOf(parts["name"].Value) : Number(parts["m"]), Number(parts["d"]));
        }

        if (Numeric().Match(text) is not { Success: true, Groups: var numbers })
            return null;
        var (first, second, third) = (numbers["first"], numbers["second"], numbers["third"]);
        return order switch
        {
            DateOrder.Dmy => DateOf(YearOf(third), Number(second), Number(first)),
            DateOrder.Mdy => DateOf(YearOf(third), Number(first), Number(second)),
            _ => DateOf(YearOf(first), Number(second), Number(third)),
        };
    }

    /// <summary>Excel's count of days, if it has five digits: 1927 to 2173. A smaller number is more likely a week or a slip.</summary>
    public static int? DayNumber(string text) => Serial().IsMatch(text) ? int.Parse(text.AsSpan(0, 5), CultureInfo.InvariantCulture) : null;

    /// <summary>With dots and a full year, nobody puts the month first.</summary>
    public static bool IsDotted(string text) =>
        Numeric().Match(text).Groups is var parts && parts["mark"].Value == "." && parts["third"].Length == 4;

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static int YearOf(Group digits) => digits.Length switch
    {
        2 => 2000 + Number(digits),
        4 => Number(digits),
        _ => 0,
    };

    private static int MonthOf(string start)
    {
        bool Begins(string[] names) => Array.Exists(names, name => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        var month = Array.FindIndex(Months, Begins);
        return month == Array.FindLastIndex(Months, Begins) ? month + 1 : 0;
    }

    private static DateOnly? DateOf(int year, int month, int day) =>
        year >= 1900 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    [GeneratedRegex(
        $"^{Weekday}("
        + "(?<y>[0-9]{4})[-/.] ?(?<m>[0-9]{1,2})[-/.] ?(?<d>[0-9]{1,2})"
        + "|(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})"
        + "|((?<y>[0-9]{4})|令和(?<reiwa>[0-9]{1,2})) ?年 ?(?<m>[0-9]{1,2}) ?月 ?(?<d>[0-9]{1,2}) ?日"
        + $"|{Day}{Gap}{MonthName}{Gap}{Year}"
        + $"|{MonthName}{Gap}{Day}[-/., ]{{1,2}}{Year}"
        + $"|(?<y>[0-9]{{4}}){Gap}{MonthName}{Gap}{Day}"
        + $"){Time}$",
        Options)]
    private static partial Regex Spelt();

    [GeneratedRegex(
        $"^{Weekday}" + @"(?<first>[0-9]{1,2})(?<mark>[-/.]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<third>[0-9]{1,4})" + $"{Time}$", Options)]
    private static partial Regex Numeric();

    [GeneratedRegex("^[1-9][0-9]{4}([.,][0-9]+)?$", Options)]
    private static partial Regex Serial();
}
