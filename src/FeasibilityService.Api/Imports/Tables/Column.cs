using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>Where a column stands, and which member it gives.</summary>
internal sealed record ColumnSite(Table Table, string Member, Cell Heading, Reading Reading, Predicate<string> IsKnownId)
{
    /// <summary>The heading, quoted for a message.</summary>
    public string Name => Faults.Quote(Heading.Text);

    public string PlaceOf(int row) => $"{Table.PlaceOfRow(row)}, column {Cell.LetterOf(Heading.Column)} ({Name[1..^1]})";
}

/// <summary>Turns the cells of one column into values, as they stream by.</summary>
internal abstract class Column(ColumnSite site)
{
    public ColumnSite Site => site;

    /// <summary>Whether a reported fault concerns all of its values, so that validating them would only mislead.</summary>
    public bool IsInDoubt { get; protected set; }

    public abstract void Add(Cell? cell, int row);

    public abstract bool HasValue(int record);

    /// <summary>After the last row: settles what needed the whole column, and writes the notes.</summary>
    public abstract void Finish();
}

/// <summary>A value for every record. It is null for an empty cell, and for one that was reported as a fault.</summary>
internal abstract class Column<T>(ColumnSite site) : Column(site)
{
    private readonly RowTally _merged = new();

    public List<T?> Values { get; } = [];

    protected RowTally Empty { get; } = new();

    public sealed override void Add(Cell? cell, int row)
    {
        if (cell is null)
            Empty.Add(row);
        else if (cell.Value.IsMerged)
            _merged.Add(row);
        Values.Add(cell is { } filled ? ReadIfSound(filled, row) : default);
    }

    public sealed override bool HasValue(int record) => Values[record] is not null;

    public override void Finish() => Site.Table.Note(_merged, $"{Site.Name} is merged with the cell above, and has its value.");

    protected abstract T? Read(Cell cell, int row);

    protected T? Refuse(int row, string message)
    {
        Site.Reading.Faults.AddUnreadable(Site.PlaceOf(row), message);
        return default;
    }

    private T? ReadIfSound(Cell cell, int row)
    {
        if (cell.Kind == CellKind.Unusable)
            return Refuse(row, cell.Text);

        // One remedy mends the whole column, so it is told once.
        if (!IsInDoubt && Site.Table.Sheet.DoubtAbout(cell.Text) is { } doubt)
        {
            IsInDoubt = true;
            return Refuse(row, $"{Faults.Quote(cell.Text)} may be garbled. {doubt}");
        }

        return Read(cell, row);
    }
}
