using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>Yes or no. An x is refused: it is a tick in Europe, and a no in Japan.</summary>
public sealed class FlagColumn(ColumnSite site) : Column<bool?>(site)
{
    protected override bool? Read(Cell cell, int row) => Marks.Parse(cell.Text) switch
    {
        Mark.Yes => true,
        Mark.No => false,
        Mark.Cross when cell.Text == "×" => false,
        _ => Refuse($"{Prose.Quote(cell.Text)} is not yes or no. Write true, false, yes, no, 1 or 0, or leave the cell empty."),
    };
}

/// <summary>The marks of a grid. A cross is a no beside ticks, and a yes where it is the only mark.</summary>
public sealed class MarkColumn(ColumnSite site) : Column<bool?>(site)
{
    private readonly List<int> _crosses = [];
    private bool _hasTicks;
    private bool _hasTimesSigns;

    internal override void Finish(Neighbours neighbours)
    {
        base.Finish(neighbours);
        var hasOtherYes = _hasTicks || neighbours.Read.Any(column => column is NumberColumn number && IsInGrid(number));
        foreach (var record in _crosses)
            Values[record] = !hasOtherYes;

        if (_crosses.Count > 0 && hasOtherYes)
            Site.Warn(Doubt.AssumedValue, "the grid has crosses beside other entries, so a cross was read as no.");
        else if (_hasTimesSigns)
            Site.Warn(Doubt.AssumedValue, "the grid has × as its only mark, so × was read as yes, and an empty cell as no.");
    }

    protected override bool? Read(Cell cell, int row)
    {
        var mark = Marks.Parse(cell.Text);
        if (mark is null)
            return Refuse($"{Prose.Quote(cell.Text)} is not a mark. Write ○, x, yes or 1, or leave the cell empty.");

        _hasTicks |= mark == Mark.Yes;
        _hasTimesSigns |= cell.Text == "×";
        if (mark == Mark.Cross)
            _crosses.Add(Values.Count);
        return mark == Mark.Yes;
    }

    private bool IsInGrid(NumberColumn numbers) =>
        numbers.Site.Heading == Site.Heading && numbers.Values.Exists(value => value is not null);
}

/// <summary>Cells that each hold one of a few words. <paramref name="expectation"/> follows "is not".</summary>
public sealed class WordColumn<T>(ColumnSite site, Func<string, T?> parse, string expectation) : Column<T?>(site)
    where T : struct
{
    private const int MaxRemembered = 1000;

    private readonly Dictionary<string, T?> _parsed = [];
    private readonly RowTally _leftEmpty = new();

    /// <summary>If given, a cell with another word is no fault. It counts as empty, and this says what follows.</summary>
    public string? IfLeftEmpty { get; init; }

    internal override void Finish(Neighbours neighbours)
    {
        base.Finish(neighbours);
        if (_leftEmpty.Count > 0)
            Site.Warn(Doubt.AssumedValue, $"in {_leftEmpty}, {Prose.Quote(Site.Heading)} is not {expectation}. {IfLeftEmpty}");
    }

    protected override T? Read(Cell cell, int row)
    {
        if (Marks.IsFiller(cell.Text))
            return null;
        if (!_parsed.TryGetValue(cell.Text, out var value))
            value = parse(cell.Text);
        if (_parsed.Count < MaxRemembered)
            _parsed.TryAdd(cell.Text, value);
        if (value is null && IfLeftEmpty is null)
            return Refuse($"{Prose.Quote(cell.Text)} is not {expectation}.");
        if (value is null)
            _leftEmpty.Add(row);
        return value;
    }
}
