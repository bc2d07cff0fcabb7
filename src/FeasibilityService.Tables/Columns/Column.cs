using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>Turns the cells that give one member into values, as they stream by.</summary>
public abstract class Column(ColumnSite site)
{
    public ColumnSite Site => site;

    /// <summary>The option without which none of its values can be trusted: encoding, decimal or dateOrder. It has been reported.</summary>
    public string? Needs { get; protected set; }

    public abstract bool HasValue(int record);

    internal abstract void Add(Cell? cell, int row);

    /// <summary>After the last row: settles what needed the whole table, and writes the notes.</summary>
    internal abstract void Finish(Neighbours neighbours);
}

/// <summary>The table's columns: those that are read, and what the others hold.</summary>
internal sealed record Neighbours(IReadOnlyCollection<Column> Read, IReadOnlyCollection<Profile> Unread);

/// <summary>A value for every record. It is null for an empty cell, and for one that was reported as a fault.</summary>
public abstract class Column<T>(ColumnSite site) : Column(site)
{
    private readonly RowTally _merged = new();

    internal List<T?> Values { get; } = [];

    public sealed override bool HasValue(int record) => Values[record] is not null;

    internal sealed override void Add(Cell? cell, int row)
    {
        if (cell is { IsMerged: true })
            _merged.Add(row);
        Values.Add(cell is { } filled ? ReadIfSound(filled, row) : default);
    }

    internal override void Finish(Neighbours neighbours) =>
        Site.Note(_merged, $"{Site.Name} is merged with the cell above, and has its value.");

    protected abstract T? Read(Cell cell, int row);

    /// <summary>Reports the cell that is being read, or that of an earlier record.</summary>
    protected T? Refuse(string message, int? record = null)
    {
        Site.Findings.Refuse(Site.PlaceOf(record ?? Values.Count), message);
        return default;
    }

    private T? ReadIfSound(Cell cell, int row)
    {
        if (cell.Kind == CellKind.Unusable)
            return Refuse(cell.Text);

        // One remedy mends the whole column, so it is told once.
        if (Needs is null && Site.Sheet.DoubtAbout(cell.Text) is { } doubt)
        {
            Needs = "encoding";
            return Refuse($"{Prose.Quote(cell.Text)} may be garbled. {doubt}");
        }

        return Read(cell, row);
    }
}
