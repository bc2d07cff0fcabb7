using System.Globalization;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>What a number stands for, which decides how it may be written.</summary>
public enum Measure
{
    /// <summary>A quantity or a capacity. Merged over several rows, it could be each one's or their sum.</summary>
    Amount,

    /// <summary>Holds for each row that it is merged over, as a time per piece does.</summary>
    Each,

    /// <summary>The same, and may be a percentage.</summary>
    Ratio,
}

/// <summary>Numbers. Where <paramref name="dashIsEmpty"/>, a dash or the like stands for an empty cell.</summary>
public sealed class NumberColumn(ColumnSite site, Measure measure, bool dashIsEmpty = false)
    : InferredColumn<decimal, DecimalMark>(site, "decimal", site.Conventions.DecimalMark)
{
    /// <summary>Among percentages, a plain number above this is more likely one that lacks its sign.</summary>
    private const decimal MaxPlainRatio = 5;

    private readonly bool _headedPercent = measure == Measure.Ratio && site.Heading.AsSpan().ContainsAny('%', '％');
    private readonly RowTally _percentByHeading = new();
    private bool _hasPercentCells;
    private int? _largePlainRecord;

    /// <summary>Whether the heading or some cell says that it holds percentages. 80% is read as 0.8.</summary>
    public bool HasPercentages => _headedPercent || _hasPercentCells;

    protected override string Expectation => "a number such as 12.5, without a unit";

    internal override void Finish(Neighbours neighbours)
    {
        base.Finish(neighbours);
        Site.Note(_percentByHeading, $"{Site.Name} was read as a percentage, as its heading says.");
        if (_hasPercentCells && _largePlainRecord is { } record)
            Refuse("Other rows are percentages. Is this one too? Write all of them with %, or none.", record);
    }

    /// <summary>Spreadsheets with decimal commas separate with semicolons. So between commas, 1.125 is what it seems.</summary>
    internal override (DecimalMark, string)? Presume(IEnumerable<string> open, Neighbours neighbours) =>
        Site.Sheet.IsCommaSeparated
        && !open.Any(text => text.Contains(',', StringComparison.Ordinal))
        && !neighbours.Read.Any(column => column is NumberColumn { Possible: [DecimalMark.Comma] })
            ? (DecimalMark.Point, "the file is separated by commas")
            : null;

    protected override decimal? Read(Cell cell, int row)
    {
        if (cell.IsMerged && measure == Measure.Amount)
            return Refuse($"The cell is merged with the one above. Unmerge them, and give each row its own {Site.Member}.");
        if (cell.Kind == CellKind.Date)
            return Refuse($"Excel has made this number a date ({cell.Text}). Format the cell as a number, and enter it again.");
        if (dashIsEmpty && Marks.IsFiller(cell.Text))
            return null;

        var text = Typing.Narrow(cell.Text);
        var isPercent = cell.Kind == CellKind.Percent || text.EndsWith('%');
        if (isPercent && measure != Measure.Ratio)
            return Refuse($"The cell is a percentage, which {Site.Member} cannot be. Write a plain number.");
        if (_headedPercent && !isPercent)
        {
            _percentByHeading.Add(row);
            text += '%';
        }

        var value = cell.Kind == CellKind.Text && text.AsSpan().ContainsAnyExceptInRange('0', '9')
            ? Infer(text, row)
            : Parse(text, DecimalMark.Point) ?? Refuse($"{Prose.Quote(text)} is not a number of at most 28 digits.");
        _hasPercentCells |= isPercent;
        if (!isPercent && !_headedPercent && value > MaxPlainRatio)
            _largePlainRecord ??= Values.Count;
        return value;
    }

    protected override decimal? Parse(string text, DecimalMark convention) => NumberText.Parse(text, convention);

    protected override string Describe(DecimalMark convention) => convention == DecimalMark.Point ? "decimal points" : "decimal commas";

    protected override string Show(decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);
}
