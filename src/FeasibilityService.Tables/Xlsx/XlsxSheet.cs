using System.Globalization;
using DocumentFormat.OpenXml.Packaging;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Xlsx;

/// <summary>One sheet of a workbook. The work is in proportion to the cells that it stores, however far apart they are.</summary>
internal sealed class XlsxSheet(Workbook workbook, WorksheetPart part, string name, bool isHidden) : Sheet
{
    private const int MaxMerges = 1_000_000;
    private const int MaxMergesInARow = 1_000;

    /// <summary>The bottom right of each merged range, by its top left.</summary>
    private Dictionary<Address, Address>? _merges;

    public override string Name => name;

    public bool IsHidden => isHidden;

    public override string Format => "xlsx";

    public override DateOnly Epoch => workbook.Uses1904 ? new DateOnly(1904, 1, 1) : Epoch1900;

    public override IEnumerable<Row> Rows()
    {
        _merges ??= Workbook.Guarded(ReadMerges);
        using var rows = ReadRows(_merges).GetEnumerator();
        for (Func<bool> next = rows.MoveNext; Workbook.Guarded(next);)
            yield return rows.Current;
    }

    private static Cell Unusable(int column, string message) => new(column, message, CellKind.Unusable);

    private static int Integer(string text) => int.Parse(text, NumberStyles.Integer, CultureInfo.InvariantCulture);

    private static TableException TooManyMerges() => new("The sheet has too many merged cells. Unmerge them, or send CSV.");

    /// <summary>They are listed after the rows, which is why they take a pass of their own.</summary>
    private Dictionary<Address, Address> ReadMerges()
    {
        using var xml = new XmlPart(part);
        var merges = new Dictionary<Address, Address>();
        while (xml.NextElement(within: -1))
        {
            if (xml.Name == "mergeCell" && xml["ref"]?.Split(':') is [var first, var last])
                merges[Address.Parse(first)] = merges.Count < MaxMerges ? Address.Parse(last) : throw TooManyMerges();
        }

        return merges;
    }

    private IEnumerable<Row> ReadRows(Dictionary<Address, Address> merges)
    {
        using var xml = new XmlPart(part);
        var cells = new List<Cell>();
        var open = new List<Merge>();
        var number = 0;
        while (xml.NextElement(within: -1))
        {
            if (xml.Name != "row" || xml.Depth != 2)
                continue;

            var previous = number;
            number = xml["r"] is { } stated ? Integer(stated) : number + 1;
            if (number <= previous)
                throw Workbook.Damaged();
            var hidden = xml["hidden"] is "1" or "true";
            ReadCells(xml, cells);
            if (cells.Count == 0)
                continue;

            open.RemoveAll(merge => merge.LastRow < number);
            foreach (var cell in cells)
            {
                if (merges.TryGetValue(new Address(number, cell.Column), out var last))
                    open.Add(open.Count < MaxMergesInARow ? new Merge(cell, last.Column, last.Row) : throw TooManyMerges());
            }

            yield return new Row(number, cells) { IsHidden = hidden, Merges = open };
        }
    }

    private void ReadCells(XmlPart xml, List<Cell> cells)
    {
        cells.Clear();
        var column = -1;
        var isInOrder = true;
        for (var depth = xml.Depth; xml.NextElement(depth);)
        {
            if (xml.Name != "c")
                continue;

            column = xml["r"] is { } address ? Address.Parse(address).Column : column + 1;
            if (column >= MaxColumns || cells.Count == MaxColumns)
                throw Workbook.Damaged();
            isInOrder &= cells.Count == 0 || cells[^1].Column < column;
            if (ReadCell(xml, column) is { Text.Length: > 0 } cell)
                cells.Add(cell);
        }

        if (isInOrder)
            return;
        List<Cell> sorted = [.. cells.DistinctBy(cell => cell.Column).OrderBy(cell => cell.Column)];
        cells.Clear();
        cells.AddRange(sorted);
    }

    private Cell? ReadCell(XmlPart xml, int column)
    {
        var type = xml["t"];
        var style = xml["s"];
        var value = default(string);
        var hasFormula = false;
        for (var depth = xml.Depth; xml.NextElement(depth);)
        {
            hasFormula |= xml.Name == "f";
            if (xml.Name == "v")
                value = XmlPart.Unescape(xml.Text());
            else if (xml.Name == "is")
                value = xml.RichText();
        }

        if (hasFormula && IsPlaceholder(value, type))
            return Unusable(column, "The cell has a formula that was never calculated. Open the workbook in Excel, and save it.");
        return string.IsNullOrWhiteSpace(value) ? null : type switch
        {
            "s" => new Cell(column, workbook.Strings[Integer(value)].Trim()),
            "str" or "inlineStr" => new Cell(column, value.Trim()),
            "b" => new Cell(column, value is "1" or "true" ? "TRUE" : "FALSE"),
            "d" => new Cell(column, value.Split('T')[0], CellKind.Date),
            "e" => Unusable(column, $"The cell has the error {Prose.Quote(value)}. Mend its formula, or enter a value."),
            _ => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? StyleOf(style).ToCell(column, number, Epoch)
                : new Cell(column, value.Trim()),
        };
    }

    private bool IsPlaceholder(string? value, string? type) => value switch
    {
        null => true,
        "" => type != "str" || workbook.AwaitsCalculation,
        "0" or "0.0" => workbook.AwaitsCalculation,
        _ => false,
    };

    private CellStyle StyleOf(string? style) =>
        workbook.Formats.ElementAtOrDefault(style is null ? 0 : Integer(style)) ?? CellStyle.General;

    /// <summary>B7 is row 7, column 1.</summary>
    private readonly record struct Address(int Row, int Column)
    {
        public static Address Parse(ReadOnlySpan<char> text)
        {
            var letters = text.IndexOfAnyExceptInRange('A', 'Z');
            if (letters is < 1 or > 3)
                throw Workbook.Damaged();

            var column = 0;
            foreach (var letter in text[..letters])
                column = (26 * column) + (letter - 'A' + 1);
            return new Address(int.Parse(text[letters..], CultureInfo.InvariantCulture), column - 1);
        }
    }
}
