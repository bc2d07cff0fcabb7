using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>The values of the columns in use, and where in the file each came from. Records count from 0, rows as Excel does.</summary>
internal sealed class Table(string name, Header header, Remarks remarks)
{
    private readonly List<int> _rows = [];

    public Dictionary<Field, Column> Columns { get; } = [];

    public Sheet Sheet => header.Sheet;

    public int Count => _rows.Count;

    /// <summary>The file, and in a workbook the sheet.</summary>
    public string Name { get; } = header.Sheet.Name is { } sheet ? $"{name}, sheet {Faults.Quote(sheet)}" : name;

    public void AddRecord(int row) => _rows.Add(row);

    public int RowOf(int record) => _rows[record];

    /// <summary>Null where the cell is empty or unreadable, or the file has no such column.</summary>
    public T? Get<T>(Field<T> field, int record) =>
        Columns.TryGetValue(field, out var column) ? ((Column<T>)column).Values[record] : default;

    public bool Has(Field field, int record) => Columns.TryGetValue(field, out var column) && column.HasValue(record);

    public List<T> Records<T>(Func<int, T> read) => [.. Enumerable.Range(0, Count).Select(read)];

    public string PlaceOfRow(int row) => $"{Name}, row {row}";

    public string PlaceOf(int record, string member) =>
        Columns.Values.FirstOrDefault(column => column.Site.Member == member)?.Site.PlaceOf(_rows[record]) ?? PlaceOfRow(_rows[record]);

    /// <summary>Tells the client how the file was read. <paramref name="sentence"/> follows the file's name.</summary>
    public void Note(string sentence) => remarks.Note($"{Name}: {sentence}");

    public void Note(RowTally rows, string sentence)
    {
        if (rows.Count > 0)
            Note($"in {rows}, {sentence}");
    }
}
