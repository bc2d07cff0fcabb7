using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>Ids, or lists of them. They stay as they are written, so 007 is not 7.</summary>
public sealed class TextColumn(ColumnSite site) : Column<string>(site)
{
    private const int MaxShared = 100_000;

    // Products and machines repeat down a column, and one string will do for each.
    private readonly Dictionary<string, string> _shared = [];
    private readonly RowTally _formatted = new();
    private readonly RowTally _guarded = new();
    private readonly RowTally _respaced = new();

    internal override void Finish(Neighbours neighbours)
    {
        base.Finish(neighbours);
        Site.Note(_formatted, $"{Site.Name} is a number with a format such as 000, and was read as Excel shows it.");
        Site.Note(_guarded, $"{Site.Name} starts with the apostrophe that keeps it text in Excel, which was taken off.");
        Site.Note(_respaced, $"{Site.Name} has a no-break space, which was read as a plain one.");
        _shared.Clear();
    }

    protected override string? Read(Cell cell, int row)
    {
        if (Spoilage(cell) is { } spoilage)
            return Refuse($"Excel has {spoilage} ({cell.Text}). Format the column as text, and enter the id again.");
        if (cell.Shown is not null)
            _formatted.Add(row);

        var text = cell.Shown ?? cell.Text;
        if (TextGuard.IsOn(text))
        {
            _guarded.Add(row);
            text = text[1..];
        }
        else if (text.Contains(TextGuard.NoBreakSpace, StringComparison.Ordinal) && !Site.Conventions.IsKnownId(Typing.Id(text)))
        {
            // Pasted from a web page or a report, it would make a second id that looks just like the first.
            _respaced.Add(row);
            text = text.Replace(TextGuard.NoBreakSpace, ' ');
        }

        if (_shared.TryGetValue(text, out var id))
            return id;
        id = Typing.Id(text);
        if (_shared.Count < MaxShared)
            _shared[text] = id;
        return id;
    }

    private static string? Spoilage(Cell cell) => cell.Kind switch
    {
        CellKind.Date => "made this id a date",
        CellKind.Percent => "made this id a percentage",
        CellKind.Number when cell.Text.Contains('E', StringComparison.Ordinal) => "made this id a number, of which it keeps 15 digits",
        _ => null,
    };
}
