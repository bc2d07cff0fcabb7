using System.Globalization;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>What a number stands for, which decides how it may be written.</summary>
internal enum Measure
{
    /// <summary>A quantity or a capacity. Merged over several rows, it could be each one's or their sum.</summary>
    Amount,

    /// <summary>So much per unit.</summary>
    Rate,

    /// <summary>May be a percentage.</summary>
    Ratio,
}

internal sealed class NumberColumn(ColumnSite site, Measure measure, decimal? usual = null)
    : InferredColumn<decimal, DecimalMark>(site, "decimal", site.Reading.DecimalMark)
{
    // An efficiency of 85 is surely a percentage, and a speed of 85 need not be. Neither is assumed.
    private const decimal MostEfficiency = 5;
    private static readonly Names Efficiency = new("efficiency, time efficiency, 効率");

    private readonly bool _headedPercent = measure == Measure.Ratio && site.Heading.Text.AsSpan().ContainsAny('%', '％');
    private readonly RowTally _percentByHeading = new();
    private bool _hasPercentages;
    private int? _largePlainRow;

    protected override string Expectation => "a number such as 12.5, without a unit";

    public override void Finish()
    {
        base.Finish();
        Site.Table.Note(_percentByHeading, $"{Site.Name} was read as a percentage, as its heading says.");
        if (usual is not null)
            Site.Table.Note(Empty, $"{Site.Name} is empty, so {Site.Member} is {usual}.");
        if (measure != Measure.Ratio && Names.HasBrackets(Site.Heading.Text))
            Site.Table.Note($"{Site.Name} was read as it stands; units are not converted.");
        if (Efficiency.Match(Site.Heading.Text) && Values.FindIndex(value => value > MostEfficiency) is >= 0 and var record)
            Refuse(Site.Table.RowOf(record), $"Is {Values[record]} a percentage? If so, put % in the heading. If not, call it speed.");
        else if (_hasPercentages && _largePlainRow is { } row)
            Refuse(row, "Other rows are percentages. Is this one too? Write all of them with %, or none.");
    }

    protected override decimal? Read(Cell cell, int row)
    {
        if (cell.IsMerged && measure == Measure.Amount)
            return Refuse(row, $"The cell is merged with the one above. Unmerge them, and give each row its own {Site.Member}.");
        if (cell.Kind == CellKind.Date)
            return Refuse(row, $"Excel has made this number a date ({cell.Text}). Format the cell as a number, and enter it again.");

        var text = Typing.Narrow(cell.Text);
        var isPercent = cell.Kind == CellKind.Percent || text.EndsWith('%');
        if (isPercent && measure != Measure.Ratio)
            return Refuse(row, $"The cell is a percentage, which {Site.Member} cannot be. Write a plain number.");
        if (_headedPercent && !isPercent)
        {
            _percentByHeading.Add(row);
            text += '%';
        }

        var value = cell.Kind == CellKind.Text && text.AsSpan().ContainsAnyExceptInRange('0', '9')
            ? Infer(text, row)
            : Parse(text, DecimalMark.Point) ?? Refuse(row, $"{Faults.Quote(text)} is not {Expectations.Of(typeof(decimal))}.");
        _hasPercentages |= isPercent;
        if (!isPercent && !_headedPercent && value > MostEfficiency)
            _largePlainRow ??= row;
        return value;
    }

    protected override decimal? Parse(string text, DecimalMark convention) => NumberText.Parse(text, convention);

    protected override string Describe(DecimalMark convention) => convention == DecimalMark.Point ? "decimal points" : "decimal commas";

    protected override string Show(decimal value) => value.Trimmed().ToString(CultureInfo.InvariantCulture);

    /// <summary>Spreadsheets with decimal commas separate with semicolons. So between commas, 1.125 is what it seems.</summary>
    protected override (DecimalMark, string)? Presume(IEnumerable<string> open) =>
        Site.Table.Sheet.IsCommaSeparated
        && !open.Any(text => text.Contains(',', StringComparison.Ordinal))
        && !Site.Table.Columns.Values.Any(column => column is NumberColumn { Convention: DecimalMark.Comma })
            ? (DecimalMark.Point, "the file is separated by commas")
            : null;
}
