using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>A row, read as the header of a table: which of its headings claim which field.</summary>
internal sealed class Header
{
    private const int MostRowsSearched = 100;
    private const int MostCellsSearched = 20_000;

    private readonly Schema _schema;

    private Header(Sheet sheet, Row row, int rowsAbove, Schema schema, ColumnMap map)
    {
        (Sheet, Number, Width, RowsAbove, _schema) = (sheet, row.Number, row.Width, rowsAbove, schema);
        var cells = row.Cells.Concat(row.Merges.Select(merge => merge.First)).Where(cell => cell.Kind != CellKind.Unusable);
        Headings = [.. cells.DistinctBy(cell => cell.Column).OrderBy(cell => cell.Column)];

        var keyed = Headings.ConvertAll(cell => (Cell: cell, Keys: Names.KeysOf(cell.Text)));
        foreach (var field in schema.Fields)
            ClaimByOption(field, [.. map.For(schema, field)], keyed);

        var mapped = Claims.Values.SelectMany(claim => claim).ToHashSet();
        keyed.RemoveAll(heading => mapped.Contains(heading.Cell));
        foreach (var field in schema.Fields.Where(field => !map.For(schema, field).Any(mapping => mapping.Heading.Length == 0)))
        {
            Claim(field, keyed.Where(heading => field.Names.Match(heading.Keys)).Select(heading => heading.Cell));
            Claim(field, keyed.Where(heading => field.VagueNames.Match(heading.Keys)).Select(heading => heading.Cell));
        }
    }

    public Sheet Sheet { get; }

    public int Number { get; }

    public int? Width { get; }

    /// <summary>How many rows that are not empty stand above it.</summary>
    public int RowsAbove { get; }

    public List<Cell> Headings { get; }

    /// <summary>More than one heading for a field is a fault.</summary>
    public Dictionary<Field, List<Cell>> Claims { get; } = [];

    /// <summary>The entries of the columns option that match a heading here.</summary>
    public List<Mapping> Mappings { get; } = [];

    public bool IsComplete => _schema.Required.All(Claims.ContainsKey);

    /// <summary>The first row that names all required columns, or else the one that comes nearest. Null if there is no row.</summary>
    public static Header? Find(Sheet sheet, Schema schema, ColumnMap map)
    {
        var (nearest, cells) = (default(Header), 0);
        foreach (var (index, row) in sheet.Rows().Take(MostRowsSearched).Index())
        {
            var header = new Header(sheet, row, index, schema, map);
            if (header.IsComplete)
                return header;
            nearest = Best([nearest, header]);
            if ((cells += header.Headings.Count) > MostCellsSearched)
                break;
        }

        return nearest;
    }

    public static Header? Best(IEnumerable<Header?> headers) =>
        headers.OfType<Header>().MaxBy(header => (header.IsComplete, header.Claims.Count, header.Headings.Count));

    /// <summary>Why this row is not the header, and what to do.</summary>
    public string Shortcoming()
    {
        var missing = _schema.Required.Where(field => !Claims.ContainsKey(field)).Select(field => field.Name).ToList();
        var doubt = Headings.Select(heading => Sheet.DoubtAbout(heading.Text)).FirstOrDefault(doubt => doubt is not null);
        return $"No row names the columns {Prose.List(_schema.Required.Select(field => field.Name))}. "
            + $"Row {Number} has {Prose.List(Headings.Select(heading => Faults.Quote(heading.Text)))}, but no {Prose.List(missing)}. "
            + $"Add or rename the heading, or map it with ?columns={missing[0]}:Heading. {doubt}".TrimEnd();
    }

    private void ClaimByOption(Field field, List<Mapping> mappings, List<(Cell Cell, string[] Keys)> headings)
    {
        // A mapping for this very table wins over one for all, and a heading spelt exactly over one that is only alike.
        foreach (var group in mappings.GroupBy(mapping => mapping.Table is null).OrderBy(group => group.Key))
        {
            var cells = new List<Cell>();
            foreach (var mapping in group)
            {
                var exact = headings.FindAll(heading => heading.Cell.Text == mapping.Heading);
                var found = exact.Count > 0 ? exact : headings.FindAll(heading => mapping.HasKey(heading.Keys[0]));
                cells.AddRange(found.Select(heading => heading.Cell));
                if (found.Count > 0)
                    Mappings.Add(mapping);
            }

            Claim(field, cells.Distinct());
        }
    }

    /// <summary>The first claim on a field stands.</summary>
    private void Claim(Field field, IEnumerable<Cell> headings)
    {
        if (!Claims.ContainsKey(field) && headings.ToList() is { Count: > 0 } cells)
            Claims[field] = cells;
    }
}
