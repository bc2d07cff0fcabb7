using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>
/// Where in a row the cells of one record stand. A plain table has one slot. A grid has one for each of its columns, and a table
/// with 'Machine 1' and 'Machine 2' one for each machine; all of a row's slots share its other cells.
/// </summary>
internal sealed class Slot(Dictionary<Field, Heading> own, Slot? shared)
{
    /// <summary>The column whose cell must be filled for the slot to give a record. Null for the shared slot.</summary>
    public Heading? Key { get; private init; }

    /// <summary>In a grid, the heading as a cell of the record.</summary>
    public Cell? Label { get; private init; }

    /// <summary>In a grid, the unit that follows the label, as in 'Lathe (min)'. The label itself may be 'Lathe S'.</summary>
    public Unit CaptionUnit { get; private init; }

    public IEnumerable<Field> Fields => own.Keys;

    /// <summary>The shared slot, followed by the others.</summary>
    public static List<Slot> AllOf(Header header)
    {
        var variants = header.Claims.Granted.ToLookup(claim => claim.Variant);
        Dictionary<Field, Heading> ColumnsOf(string variant) =>
            variants[variant].ToDictionary(claim => claim.Field, claim => claim.Heading);
        var shared = new Slot(ColumnsOf(string.Empty), shared: null);
        if (header.IsGrid)
            return [shared, .. header.Claims.Across.Select(heading => InGrid(header, heading, shared))];
        if (variants.All(variant => variant.Key.Length == 0))
            return [shared];

        var leaders = header.Claims.Granted.Where(claim => claim.Field == header.Kind.Repeated[0]);
        return [shared, .. leaders.Select(leader => new Slot(ColumnsOf(leader.Variant), shared) { Key = leader.Heading })];
    }

    public Heading? HeadingOf(Field field) => own.TryGetValue(field, out var heading) ? heading : shared?.HeadingOf(field);

    private static Slot InGrid(Header header, Heading heading, Slot shared)
    {
        var grid = header.Kind.Grid!;
        var columns = new Dictionary<Field, Heading> { [grid.Across] = heading };
        if (shared.HeadingOf(grid.Value) is null)
            columns[grid.Value] = heading;
        if (grid.Mark is { } mark)
            columns[mark] = heading;
        var label = heading.Cell.Kind == CellKind.Date ? heading.Cell : new Cell(heading.Column, header.Claims.LabelOf(heading)!);
        var hasUnit = Typing.Key(label.Text) != heading.Keys[0] && (heading.Unit.Of <= Dimension.Hour || heading.Unit.IsRate);
        return new Slot(columns, shared) { Key = heading, Label = label, CaptionUnit = hasUnit ? heading.Unit : default };
    }

    /// <summary>Whether the cell under <see cref="Key"/> says that there is a record.</summary>
    public bool IsFilledBy(Cell cell, Grid? grid)
    {
        if (Label is null)
            return !Marks.IsFiller(cell.Text);
        return !grid!.SkipsZero || !(Marks.IsFiller(cell.Text) || NumberText.Guess(cell.Text) == 0);
    }

    /// <summary>The record's cell for a field. <paramref name="key"/> is the row's cell under <see cref="Key"/>.</summary>
    public Cell? CellOf(Field field, Row row, Cell? key, Grid? grid)
    {
        if (HeadingOf(field) is not { } heading)
            return null;
        if (heading != Key)
            return row.At(heading.Column);
        if (Label is null)
            return key;
        if (field == grid!.Across)
            return Label;

        var text = key!.Value.Text;
        var isMark =
            grid.Mark is not null && (!own.ContainsKey(grid.Value) || (!char.IsAsciiDigit(text[0]) && Marks.Parse(text) is not null));
        return isMark == (field == grid.Mark) ? key : null;
    }
}
