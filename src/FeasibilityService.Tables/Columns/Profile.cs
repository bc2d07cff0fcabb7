using System.Text.RegularExpressions;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>What most of a column's cells are.</summary>
public enum Content
{
    Empty,
    Text,
    Number,
    Date,
}

/// <summary>What a column holds, judged by its first distinct values and without knowing what it means.</summary>
public sealed partial class Profile(string heading, Sheet sheet, Conventions conventions)
{
    public const int MaxValues = 100;
    private const int MaxLength = 100;

    /// <summary>A number of five digits is taken for Excel's count of days only this near to the plan.</summary>
    private const int MaxDaysAway = 400;

    private static readonly DateOrder[] AllOrders = Enum.GetValues<DateOrder>();
    private static readonly DateOnly AnyLeapYear = new(2028, 7, 1);

    private readonly HashSet<string> _seen = [];
    private readonly List<string> _values = [];

    // Telling a date takes up to a dozen parses, so each value is judged once.
    private readonly List<string> _dates = [];
    private int _judged;

    public string Heading => heading;

    /// <summary>In the order of the rows. Dashes and the like are left out.</summary>
    public IReadOnlyList<string> Values => _values;

    /// <summary>The fault of its first cell that has no value to judge, such as a formula that was never calculated.</summary>
    public string? Unusable { get; private set; }

    public IEnumerable<decimal> Numbers => _values.Select(NumberOf).OfType<decimal>();

    public Content Content => _values.Count switch
    {
        0 => Content.Empty,
        _ when 2 * Dates().Count >= _values.Count => Content.Date,
        _ when ShareOf(text => NumberOf(text) is not null) >= 0.5 => Content.Number,
        _ => Content.Text,
    };

    public bool HasDates => Dates().Count > 0;

    /// <summary>Numbers, also as 1:30 or with a unit.</summary>
    public bool HasAmounts => Content != Content.Date && ShareOf(IsAmount) >= 0.5;

    public bool HasOnlyMarks => ShareOf(text => Marks.Parse(text) is not null) == 1;

    /// <summary>Of the values that are known ids.</summary>
    public double KnownShare => ShareOf(text => conventions.IsKnownId(Typing.Id(TextGuard.IsOn(text) ? text[1..] : text)));

    /// <summary>The orders of day and month in which all of its dates exist.</summary>
    internal DateOrder[] DateOrders
    {
        get
        {
            var dates = Content == Content.Date ? Dates().ToList() : [];
            dates.RemoveAll(text => !Array.Exists(AllOrders, order => DateText.Parse(text, order) is not null));
            return Array.FindAll(AllOrders, order => dates.TrueForAll(text => DateText.Parse(text, order) is not null));
        }
    }

    /// <summary>From 0 to 1, and 0 for an empty column.</summary>
    public double ShareOf(Func<string, bool> holds) => (double)_values.Count(holds) / Math.Max(1, _values.Count);

    /// <summary>Whether one of its dates is later than this day, however its day and month are meant.</summary>
    public bool HasDateAfter(DateOnly day) => Dates().Exists(text => DateText.DayNumber(text) is { } days
        ? sheet.Epoch.AddDays(days) > day
        : AllOrders.Min(order => SpanText.InHeading(text, order, conventions.Near)?.First) > day);

    /// <summary>Whether a heading is a day, a week or a month, with or without its year.</summary>
    internal static bool IsSpan(string text) =>
        text.Length <= MaxLength && Array.Exists(AllOrders, order => SpanText.InHeading(text, order, AnyLeapYear) is not null);

    internal void Add(Cell cell)
    {
        var text = cell.Kind == CellKind.Number ? cell.Shown ?? cell.Text : cell.Text;
        if (cell.Kind == CellKind.Unusable)
            Unusable ??= text;
        else if (_values.Count < MaxValues && !Marks.IsFiller(text) && _seen.Add(text))
            _values.Add(text);
    }

    internal bool IsDayNumber(string text) => conventions.Near is { } near
        && DateText.DayNumber(text) is { } days
        && Math.Abs(sheet.Epoch.DayNumber + days - near.DayNumber) <= MaxDaysAway;

    private static decimal? NumberOf(string text) => text.Length > MaxLength ? null : NumberText.Guess(Typing.Narrow(text));

    private static bool IsAmount(string text) => NumberOf(text) is not null
        || (Amount().Match(Typing.Narrow(text)) is { Success: true, Groups: var parts }
            && (!parts["unit"].Success || Unit.Parse(parts["unit"].Value) is not null));

    [GeneratedRegex(@"^([0-9]+(:[0-9]{2}){1,2}|[0-9][0-9.,]* ?(?<unit>\p{L}.{0,20}))$")]
    private static partial Regex Amount();

    /// <summary>On their own, Jan is a person and W2 a warehouse.</summary>
    [GeneratedRegex(@"^(\P{Nd}*|[Ww]-?[0-9]+)$")]
    private static partial Regex Name();

    private List<string> Dates()
    {
        _dates.AddRange(_values.Skip(_judged).Select(Typing.Narrow).Where(IsDate));
        _judged = _values.Count;
        return _dates;
    }

    /// <summary>Of numbers, only 20270131 and the like spell a date; 1.2027 is no month here.</summary>
    private bool IsDate(string text) => IsDayNumber(text) || (!Name().IsMatch(text) && !(NumberOf(text) < 19_000_000) && IsSpan(text));
}
