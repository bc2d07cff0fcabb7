using System.Globalization;
using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

/// <summary>The order of day, month and year in a date such as 01/02/27.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>A day, a week or a month, with both of its ends.</summary>
public readonly record struct DateSpan(DateOnly First, DateOnly Last);

/// <summary>Dates as people write them. A weekday and a time of day are passed over, and a year of two digits is in this century.</summary>
internal static partial class DateText
{
    public const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;
    public const string MonthName = @"(?<name>\p{L}{3,10})";
    public const string Year = "(?<y>[0-9]{4}|[0-9]{2})";

    private const int ReiwaYearZero = 2018;

    private const string Weekday =
        @"(((mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son|lun|mar|mer|mi[eé]|jeu|jue|ven|vie|s[aá]b|dim|dom)\p{L}*"
        + @"|mo|di|mi|do|fr|sa|so)\.?,? )?";

    private const string Time = @"( ?\(\w{1,3}\))?((,? +|T)[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)? ?([ap]m|z|[+-][0-9:]{2,5})?)?";
    private const string Day = "(?<d>[0-9]{1,2})(st|nd|rd|th|er)?";
    private const string Gap = "( de |[-/., ]{0,2})";

    /// <summary>In English, German, French and Spanish. Any three or more letters that begin only one month's names stand for it.</summary>
    private static readonly string[][] Months =
    [
        ["january", "januar", "janvier", "enero"], ["february", "februar", "fevrier", "febrero"],
        ["march", "marz", "maerz", "mrz", "mars", "marzo"], ["april", "avril", "abril"], ["may", "mai", "mayo"],
        ["june", "juni", "juin", "junio"], ["july", "juli", "juillet", "julio"], ["august", "aout", "agosto"],
        ["september", "septembre", "septiembre"], ["october", "oktober", "octobre", "octubre"], ["november", "novembre", "noviembre"],
        ["december", "dezember", "decembre", "diciembre"],
    ];

    /// <summary>A date that spells out its order, as 2027/1/31 and 31 Jan 2027 do, is the same for every order.</summary>
    public static DateOnly? Parse(string text, DateOrder order)
    {
        if (Spelt().Match(text) is { Success: true, Groups: var parts })
        {
            var year = parts["reiwa"].Success ? ReiwaYearZero + Number(parts["reiwa"]) : YearOf(parts["y"]);
            return DateOf(year, MonthOf(parts), Number(parts["d"]));
        }

        if (Numeric().Match(text) is not { Success: true, Groups: var numbers })
            return null;
        var middle = Number(numbers["second"]);
        return order switch
        {
            DateOrder.Dmy => DateOf(YearOf(numbers["third"]), middle, Number(numbers["first"])),
            DateOrder.Mdy => DateOf(YearOf(numbers["third"]), Number(numbers["first"]), middle),
            _ => DateOf(YearOf(numbers["first"]), middle, Number(numbers["third"])),
        };
    }

    /// <summary>Excel's count of days, if it has five digits: 1927 to 2173. A smaller number is more likely a week or a slip.</summary>
    public static int? DayNumber(string text) => Serial().IsMatch(text) ? int.Parse(text.AsSpan(0, 5), CultureInfo.InvariantCulture) : null;

    /// <summary>With dots and a full year, or a dot after the month, nobody puts the month first.</summary>
    public static bool IsDotted(string text) => Dotted().IsMatch(text);

    public static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    public static int YearOf(Group digits) => digits.Length switch
    {
        2 => 2000 + Number(digits),
        4 => Number(digits),
        _ => 0,
    };

    /// <summary>From the group 'name' or 'm'. 0 if the name is no month's.</summary>
    public static int MonthOf(GroupCollection parts)
    {
        if (!parts["name"].Success)
            return Number(parts["m"]);

        var start = Typing.Key(parts["name"].Value);
        bool Begins(string[] names) => Array.Exists(names, name => name.StartsWith(start, StringComparison.Ordinal));
        var month = Array.FindIndex(Months, Begins);
        return month == Array.FindLastIndex(Months, Begins) ? month + 1 : 0;
    }

    public static DateOnly? DateOf(int year, int month, int day) =>
        year is >= 1900 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    [GeneratedRegex(
        $"^{Weekday}("
        + "(?<y>[0-9]{4})[-/.] ?(?<m>[0-9]{1,2})[-/.] ?(?<d>[0-9]{1,2})"
        + "|(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})"
        + "|((?<y>[0-9]{4})|令和(?<reiwa>[0-9]{1,2})) ?年 ?(?<m>[0-9]{1,2}) ?月 ?(?<d>[0-9]{1,2}) ?[日号]"
        + "|R(?<reiwa>[0-9]{1,2})[./](?<m>[0-9]{1,2})[./](?<d>[0-9]{1,2})"
        + $"|{Day}{Gap}{MonthName}{Gap}{Year}"
        + $"|{MonthName}{Gap}{Day}[-/., ]{{1,2}}{Year}"
        + $"|(?<y>[0-9]{{4}}){Gap}{MonthName}{Gap}{Day}"
        + $"){Time}$",
        Options)]
    private static partial Regex Spelt();

    [GeneratedRegex(
        $"^{Weekday}" + @"(?<first>[0-9]{1,2})(?<mark>[-/.]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<third>[0-9]{1,4})" + $"{Time}$", Options)]
    private static partial Regex Numeric();

    [GeneratedRegex(@"(?<![0-9])[0-9]{1,2}\. ?[0-9]{1,2}\.( ?[0-9]{4}|$)", Options)]
    private static partial Regex Dotted();

    [GeneratedRegex("^[1-9][0-9]{4}([.,][0-9]+)?$", Options)]
    private static partial Regex Serial();
}
