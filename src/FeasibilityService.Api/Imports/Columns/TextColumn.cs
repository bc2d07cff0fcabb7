using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Tables;

namespace FeasibilityService.Api.Imports.Columns;

/// <summary>Ids, or lists of them. They stay as they are written, so 007 is not 7.</summary>
internal sealed class TextColumn(ColumnSite site) : Column<string>(site)
{
    private const int MostShared = 100_000;
    private const int ExcelDigits = 15;

    // Products and machines repeat down a column, and one string will do for each.
    private readonly Dictionary<string, string> _shared = [];
    private readonly RowTally _formatted = new();
    private readonly RowTally _guarded = new();

    public override void Finish()
    {
        base.Finish();
        Site.Table.Note(_formatted, $"{Site.Name} is a number with a format such as 000, and was read as Excel shows it.");
        Site.Table.Note(_guarded, $"{Site.Name} starts with the apostrophe that keeps it text in Excel, which was taken off.");
    }

    protected override string? Read(Cell cell, int row)
    {
        if (cell.Kind is CellKind.Date or CellKind.Percent)
        {
            var kind = cell.Kind == CellKind.Date ? "date" : "percentage";
            return Refuse(row, $"Excel has made this id a {kind} ({cell.Text}). Format the column as text, and enter it again.");
        }

        if (cell.Kind == CellKind.Number && (cell.Text.Contains('E', StringComparison.Ordinal) || cell.Text.Count(char.IsDigit) > ExcelDigits))
            return Refuse(row, $"Excel keeps only {ExcelDigits} digits of a number ({cell.Text}). Format the column as text, and enter it again.");

        if (cell.Shown is not null)
            _formatted.Add(row);
        var text = cell.Shown ?? cell.Text;
        if (TextGuard.IsOn(text))
        {
            _guarded.Add(row);
            text = text[1..];
        }

        if (_shared.TryGetValue(text, out var id))
            return id;
        id = Ids.Normalise(text);
        if (_shared.Count < MostShared)
            _shared[text] = id;
        return id;
    }
}
