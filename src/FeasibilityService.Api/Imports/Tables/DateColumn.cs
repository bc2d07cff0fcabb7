using System.Globalization;
using FeasibilityService.Application.Values;

namespace FeasibilityService.Api.Imports.Tables;

internal sealed class DateColumn(ColumnSite site) : InferredColumn<DateOnly, DateOrder>(site, "dateOrder", site.Reading.DateOrder)
{
    private const int MostRemembered = 10_000;

    // A plan has few distinct dates, and each costs up to three parses.
    private readonly Dictionary<(string, DateOrder), DateOnly?> _parsed = [];
    private readonly RowTally _dayNumbers = new();
    private bool _hasDateCells;

    protected override string Expectation => "a date that exists, such as 2027-01-31, 31/01/2027, 31 Jan 2027 or 2027年1月31日";

    public override void Finish()
    {
        base.Finish();
        Site.Table.Note(_dayNumbers, $"{Site.Name} is a number, and was read as Excel's count of days.");

        // Excel converts the dates that make sense in its own order, and leaves the others as text.
        if (_hasDateCells && ConventionMatters)
            Site.Table.Note($"{Site.Name} has both date cells and dates as text. Check that Excel has not swapped days and months.");
    }

    protected override DateOnly? Read(Cell cell, int row)
    {
        _hasDateCells |= cell.Kind == CellKind.Date;
        var text = Typing.Narrow(cell.Text);
        if (IsoDate.Parse(text) is { } iso)
            return iso;
        if (DateText.DayNumber(text) is not { } days)
            return Infer(text, row);

        _dayNumbers.Add(row);
        return Site.Table.Sheet.Epoch.AddDays(days);
    }

    protected override DateOnly? Parse(string text, DateOrder convention)
    {
        if (_parsed.TryGetValue((text, convention), out var date))
            return date;
        if (_parsed.Count == MostRemembered)
            _parsed.Clear();
        return _parsed[(text, convention)] = DateText.Parse(text, convention);
    }

    protected override string Describe(DateOrder convention) => convention switch
    {
        DateOrder.Dmy => "the day first",
        DateOrder.Mdy => "the month first",
        _ => "the year first",
    };

    protected override string Show(DateOnly value) => value.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    protected override (DateOrder, string)? Presume(IEnumerable<string> open) =>
        open.All(DateText.IsDotted) ? (DateOrder.Dmy, "its dates are written with dots") : null;
}
