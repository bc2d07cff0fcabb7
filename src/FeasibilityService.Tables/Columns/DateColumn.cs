using System.Globalization;
using System.Text.RegularExpressions;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>Days and weeks, and in the header of a grid months too.</summary>
public sealed partial class DateColumn(ColumnSite site) : InferredColumn<DateSpan, DateOrder>(site, "dateOrder", site.Conventions.DateOrder)
{
    private const int MaxRemembered = 10_000;

    // A plan has few distinct dates, and each costs up to three parses.
    private readonly Dictionary<(string, DateOrder), DateSpan?> _parsed = [];
    private readonly RowTally _dayNumbers = new();
    private readonly bool _holdsWeeks = IsHeadedWeek(site.Heading);
    private bool _hasDateCells;
    private (string Text, DateSpan Span)? _yearless;

    protected override string Expectation => Site.IsAcross
        ? "a date with its year, such as 2027-01-31, 2027-W05 or Jan 2027"
        : "a date that exists, such as 2027-01-31, 31/01/2027, 31 Jan 2027, 2027年1月31日 or the week 2027-W05";

    public static bool IsHeadedWeek(string heading) => WeekWord().IsMatch(Typing.Words(heading));

    internal override void Finish(Neighbours neighbours)
    {
        base.Finish(neighbours);
        Site.Note(_dayNumbers, $"{Site.Name} is a number, and was read as Excel's count of days.");
        if (_yearless is var (text, span))
        {
            Site.Warn(
                Doubt.AssumedValue,
                $"{Site.Name} has dates without a year. Each was taken to be the nearest to the plan: {Prose.Quote(text)} ends in "
                + $"{span.Last.Year}.");
        }

        // Excel converts the dates that make sense in its own order, and leaves the others as text.
        if (_hasDateCells && ConventionMatters)
        {
            Site.Warn(
                Doubt.AssumedValue,
                $"{Site.Name} has both date cells and dates as text. If Excel has swapped days and months, the date cells are wrong.");
        }
    }

    internal override (DateOrder, string)? Presume(IEnumerable<string> open, Neighbours neighbours)
    {
        var witnesses = neighbours.Read.OfType<DateColumn>().Select(column => (column.Site.Name, Orders: column.Possible))
            .Concat(neighbours.Unread.Select(profile => (Name: Prose.Quote(profile.Heading), Orders: profile.DateOrders)))
            .Where(other => other.Orders.Length > 0 && Possible.Except(other.Orders).Any())
            .ToList();
        var left = Possible.Where(order => witnesses.TrueForAll(other => other.Orders.Contains(order))).ToList();
        if (left is [var only])
            return (only, $"the dates in {witnesses[0].Name} have");
        return open.All(DateText.IsDotted) ? (DateOrder.Dmy, "its dates are written with dots") : null;
    }

    protected override DateSpan? Read(Cell cell, int row)
    {
        _hasDateCells |= cell.Kind == CellKind.Date;
        var text = Typing.Narrow(Site.IsAcross && cell.Kind == CellKind.Date ? cell.Shown ?? cell.Text : cell.Text);
        if (DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
            return new DateSpan(day, day);
        if (DateText.DayNumber(text) is not { } days)
            return Infer(_holdsWeeks ? SpanText.AsWeek(text) : text, row);

        _dayNumbers.Add(row);
        day = Site.Sheet.Epoch.AddDays(days);
        return new DateSpan(day, day);
    }

    protected override DateSpan? Parse(string text, DateOrder convention)
    {
        if (_parsed.TryGetValue((text, convention), out var span))
            return span;
        if (_parsed.Count == MaxRemembered)
            _parsed.Clear();

        span = SpanOf(text, convention, near: null);
        if (span is null && SpanOf(text, convention, Site.Conventions.Near) is { } assumed)
        {
            span = assumed;
            _yearless ??= (text, assumed);
        }

        _parsed[(text, convention)] = span;
        return span;
    }

    protected override string Describe(DateOrder convention) => convention switch
    {
        DateOrder.Dmy => "the day first",
        DateOrder.Mdy => "the month first",
        _ => "the year first",
    };

    protected override string Show(DateSpan value) => value.First.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"week|woche|semana|semaine|\b(kw|cw|wk)\b|[週周](?!期)")]
    private static partial Regex WeekWord();

    private DateSpan? SpanOf(string text, DateOrder order, DateOnly? near) =>
        Site.IsAcross ? SpanText.InHeading(text, order, near) : SpanText.InCell(text, order, near);
}
