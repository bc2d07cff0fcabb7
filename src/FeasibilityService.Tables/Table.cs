using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables;

/// <summary>A column that no field reads, and what it holds.</summary>
public sealed record UnreadColumn(Heading Heading, Profile Profile);

/// <summary>
/// Records with typed values, and where in the file each came from. A row is one record, or in a grid several. Records count from 0,
/// and rows as Excel does.
/// </summary>
public sealed class Table
{
    private readonly Header _header;
    private readonly Findings _findings;
    private readonly List<(int Row, Slot Slot)> _records = [];
    private readonly Dictionary<Field, Unit> _givenUnits = [];
    private readonly Unit _titleUnit;

    internal Table(Header header, Reading reading)
    {
        _header = header;
        _findings = reading.Findings;
        Name = header.Sheet.Name is { } sheet ? $"{Kind.Name}, sheet {Prose.Quote(sheet)}" : Kind.Name;
        Slots = Slot.AllOf(header);
        foreach (var field in Kind.Fields)
        {
            if (reading.Map.UnitOf(Kind, field) is { } unit)
                _givenUnits[field] = unit;
        }

        // A grid has no heading for its values, so their unit stands in a title or in the corner.
        var captions = IsGrid ? header.Titles.Append(header.Headings[0].Text).Select(Unit.In) : [];
        _titleUnit = captions.LastOrDefault(unit => unit.Of <= Dimension.Hour || unit is { Of: Dimension.Piece, IsRate: true });
    }

    public TableKind Kind => _header.Kind;

    /// <summary>The table, and in a workbook its sheet.</summary>
    public string Name { get; }

    public int Count => _records.Count;

    public bool IsGrid => _header.IsGrid;

    /// <summary>Whether a row has several groups of columns, such as 'Machine 1' and 'Machine 2'.</summary>
    public bool HasGroups => !IsGrid && Slots.Count > 1;

    /// <summary>From left to right, without those that are empty or that the request asks to leave unread.</summary>
    public IReadOnlyList<UnreadColumn> Unread { get; internal set; } = [];

    internal List<Slot> Slots { get; }

    internal Dictionary<Field, Column> Columns { get; } = [];

    /// <summary>The first warning about each column that has one.</summary>
    internal Dictionary<int, string> Warnings { get; } = [];

    public int RowOf(int record) => _records[record].Row;

    public Column? ColumnOf(Field field) => Columns.GetValueOrDefault(field);

    /// <summary>Null where the cell is empty or unreadable, or the file has no such column.</summary>
    public T? Get<T>(Field<T> field, int record) =>
        Columns.TryGetValue(field, out var column) ? ((Column<T>)column).Values[record] : default;

    /// <summary>All that are not null.</summary>
    public IEnumerable<T> Values<T>(Field<T> field) =>
        Columns.TryGetValue(field, out var column) ? ((Column<T>)column).Values.OfType<T>() : [];

    public bool Has(Field field) => Columns.ContainsKey(field);

    public bool Has(Field field, int record) => Columns.TryGetValue(field, out var column) && column.HasValue(record);

    /// <summary>The first column that gives the field.</summary>
    public Heading? HeadingOf(Field field) => Slots.Select(slot => slot.HeadingOf(field)).FirstOrDefault(heading => heading is not null);

    public Heading? HeadingOf(Field field, int record) => _records[record].Slot.HeadingOf(field);

    /// <summary>Null for a field that no column gives, or that a grid does.</summary>
    public Evidence? EvidenceFor(Field field) => _header.Claims.Granted.Find(claim => claim.Field == field)?.Evidence;

    /// <summary>As the request or the heading states it.</summary>
    public Unit UnitOf(Field field, int record) => UnitOf(field, _records[record].Slot);

    public TablePlace PlaceOfRow(int row) => new(Name, row);

    /// <summary>The cell, or the row if the file has no such column.</summary>
    public TablePlace PlaceOf(int record, Field? field)
    {
        var (row, slot) = _records[record];
        if (field is null || slot.HeadingOf(field) is not { } heading)
            return PlaceOfRow(row);
        var isLabel = slot.Label is not null && field == Kind.Grid!.Across;
        return new TablePlace(Name, isLabel ? _header.Number : row, heading.Column, heading.Text);
    }

    public TablePlace PlaceOf(int record, string member) => PlaceOf(record, Array.Find(Kind.Fields, field => field.Name == member));

    public void Refuse(int record, Field? field, string message) => _findings.Refuse(PlaceOf(record, field), message);

    /// <summary>For a missing value, which needs no second report if it is missing because its cell could not be read.</summary>
    public void RefuseIfFirst(int record, Field field, string message)
    {
        if (!_findings.HasFaultAt(PlaceOf(record, field)))
            Refuse(record, field, message);
    }

    /// <summary>Reports a fault of a whole column.</summary>
    public void Refuse(Heading heading, string message) =>
        _findings.Refuse(new TablePlace(Name, _header.Number, heading.Column, heading.Text), message);

    /// <summary>Tells how the file was read. <paramref name="sentence"/> follows the table's name.</summary>
    public void Note(string sentence) => _findings.Note($"{Name}: {sentence}");

    public void Note(RowTally rows, string sentence)
    {
        if (rows.Count > 0)
            Note($"in {rows}, {sentence}");
    }

    public void Warn(Doubt doubt, Heading? about, string sentence)
    {
        var message = $"{Name}: {sentence}";
        _findings.Warn(doubt, message);
        if (about is not null)
            Warnings.TryAdd(about.Column, message);
    }

    public void Warn(Doubt doubt, Heading? about, RowTally rows, string sentence)
    {
        if (rows.Count > 0)
            Warn(doubt, about, $"in {rows}, {sentence}");
    }

    /// <summary>Goes through the file again, for the cells that were not kept.</summary>
    public IEnumerable<Row> Rows() => _header.Sheet.Rows().SkipWhile(row => row.Number <= _header.Number);

    internal void AddRecord(int row, Slot slot) => _records.Add((row, slot));

    internal Unit UnitOf(Field field, Slot slot)
    {
        if (_givenUnits.TryGetValue(field, out var given))
            return given;
        var heading = slot.HeadingOf(field);
        if (heading is null || slot.Label is null || heading != slot.Key)
            return heading?.Unit ?? default;
        return slot.CaptionUnit.IsStated ? slot.CaptionUnit : _titleUnit;
    }
}
