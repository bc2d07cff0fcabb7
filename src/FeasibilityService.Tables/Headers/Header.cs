using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>A row, read as the header of a table.</summary>
internal sealed class Header
{
    private const int MaxRowsSearched = 100;
    private const int MaxCellsSearched = 20_000;
    private const int MaxRowsKept = 300;
    private const int MaxCellsKept = 100_000;

    private readonly List<Row> _top;
    private readonly Conventions _conventions;

    private Header(Sheet sheet, List<Row> top, int rowsAbove, TableKind kind, ColumnMap map, Conventions conventions)
    {
        Sheet = sheet;
        Kind = kind;
        RowsAbove = rowsAbove;
        _top = top;
        _conventions = conventions;

        var row = top[rowsAbove];
        var headed = row.Cells.Concat(row.Merges.Select(merge => merge.First)).Where(cell => cell.Kind != CellKind.Unusable);
        var unheaded = Below.Take(1).SelectMany(below => below.Cells).Select(cell => new Cell(cell.Column, string.Empty));
        Headings = [.. headed.Concat(unheaded).DistinctBy(cell => cell.Column).OrderBy(cell => cell.Column).Select(HeadingOf)];
        Claims = new Claims(Headings, kind, map, conventions);
    }

    public Sheet Sheet { get; }

    public TableKind Kind { get; }

    public int Number => _top[RowsAbove].Number;

    public int? Width => _top[RowsAbove].Width;

    /// <summary>How many rows that are not empty stand above it.</summary>
    public int RowsAbove { get; }

    public IEnumerable<string> Titles => _top.Take(RowsAbove).SelectMany(row => row.Cells).Select(cell => cell.Text);

    /// <summary>From left to right. A column that is filled in the first row is among them even without a heading.</summary>
    public List<Heading> Headings { get; }

    public Claims Claims { get; }

    public IEnumerable<Field> Missing => Kind.Required.Where(group => !group.Any(Claims.Has)).Select(group => group[0]);

    public bool IsGrid => Claims.Across.Count > 0;

    public bool IsComplete => !Missing.Any();

    private IEnumerable<Row> Below => _top.Skip(RowsAbove + 1);

    private IEnumerable<Heading> Written => Headings.Where(heading => heading.Text.Length > 0);

    /// <summary>The first row that names all required columns, or else the one that comes nearest. Null if there is no row.</summary>
    public static Header? Find(Sheet sheet, TableKind kind, ColumnMap map, Conventions conventions)
    {
        var top = TopOf(sheet);
        var byLetter = kind.Fields.SelectMany(field => map.For(kind, field.Name)).Any(mapping => mapping.Column is not null);
        var headers = new List<Header>();
        var cells = 0;
        for (var index = 0; index < Math.Min(top.Count, MaxRowsSearched) && cells <= MaxCellsSearched; index++)
        {
            var header = new Header(sheet, top, index, kind, map, conventions);

            // Letters fit any row, so a title must be told from the header by its empty cells.
            if (header.IsComplete && !(byLetter && 2 * top[index].Cells.Count <= header.Headings.Count))
                return header;
            headers.Add(header);
            cells += header.Headings.Count;
        }

        return Best(headers);
    }

    public static Header? Best(IEnumerable<Header?> headers) =>
        headers.OfType<Header>().MaxBy(header => (header.IsComplete, header.Claims.Granted.Count, header.Written.Count()));

    /// <summary>The first rows of a sheet, which are enough to find its header and to see what its columns hold.</summary>
    public static List<Row> TopOf(Sheet sheet)
    {
        var rows = new List<Row>();
        var cells = 0;
        foreach (var row in sheet.Rows())
        {
            rows.Add(row.Kept());
            cells += row.Cells.Count + row.Merges.Count;
            if (rows.Count == MaxRowsKept || cells > MaxCellsKept)
                break;
        }

        return rows;
    }

    public Heading HeadingOf(Cell cell) => new(cell, () =>
    {
        var profile = new Profile(cell.Text, Sheet, _conventions);
        foreach (var below in Below.Select(row => row.At(cell.Column)).OfType<Cell>().Where(below => below.Text != cell.Text))
            profile.Add(below);
        return profile;
    });

    /// <summary>Why this row is not the header, and what to do.</summary>
    public string Shortcoming()
    {
        var missing = Missing.Select(field => field.Name).ToList();
        var doubt = Headings.Select(heading => Sheet.DoubtAbout(heading.Text)).FirstOrDefault(doubt => doubt is not null);
        var sheet = Sheet.Name is { } name ? $" of {Prose.Quote(name)}" : null;
        return $"No row names the columns {Prose.List(Kind.Required.Select(group => group[0].Name))}. "
            + $"Row {Number}{sheet} has {Prose.List(Written.Select(heading => heading.ToString()))}, but no {Prose.List(missing)}. "
            + $"Add or rename the heading. Or map it with ?columns={missing[0]}:Heading. {doubt}".TrimEnd();
    }
}
