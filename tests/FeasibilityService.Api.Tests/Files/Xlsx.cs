using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace FeasibilityService.Api.Tests.Files;

/// <summary>Writes workbooks at the level of their XML, so that a test can hold what no library would write.</summary>
internal sealed class Xlsx
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>By style number. A number is one of Excel's built-in formats.</summary>
    private static readonly object[] Formats = [0, 14, 9, 20, "000", "\"P-\"0", "#,##0.00", "yyyy\"年\"m\"月\"d\"日\""];

    private readonly List<(string Name, string Xml)> _sheets = [];

    public bool Uses1904 { get; init; }

    public bool AwaitsCalculation { get; init; }

    public string SharedStrings { get; init; } = string.Empty;

    public static Raw Styled(double value, object format) =>
        new(string.Create(CultureInfo.InvariantCulture, $"s='{Array.IndexOf(Formats, format)}'><v>{value}</v>"));

    public static Raw Date(double days) => Styled(days, 14);

    public static Raw Percent(double value) => Styled(value, 9);

    public static byte[] Of(params object[][] rows) => new Xlsx().Sheet("Data", rows).ToBytes();

    /// <summary>A cell is text, a number, <see cref="Raw"/> or null.</summary>
    public static string Row(int number, object[] cells, string attributes = "") =>
        $"<row r='{number}' {attributes}>{string.Concat(cells.Select((cell, i) => Cell($"{(char)('A' + i)}{number}", cell)))}</row>";

    public Xlsx Sheet(string name, object[][] rows, params string[] merges) =>
        Sheet(name, string.Concat(rows.Select((cells, i) => Row(i + 1, cells))), merges);

    public Xlsx Sheet(string name, string rows, params string[] merges)
    {
        var merged = string.Concat(merges.Select(range => $"<mergeCell ref='{range}'/>"));
        _sheets.Add((name, $"<worksheet {Main}><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"));
        return this;
    }

    public byte[] ToBytes()
    {
        (string Name, string Kind, string Xml)[] parts =
        [
            .. _sheets.Select((sheet, i) => ($"sheet{i}", "worksheet", sheet.Xml)),
            ("styles", "styles", Styles()),
            ("strings", "sharedStrings", $"<sst {Main}>{SharedStrings}</sst>"),
        ];
        var tabs = string.Concat(_sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='sheet{i}'/>"));
        var types = parts.Select(part => Override(part.Name, part.Kind)).Append(Override("workbook", "sheet.main"));
        return Zip(
        [
            ("[Content_Types].xml", $"""
                <Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>
                <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>{string.Concat(types)}
                </Types>
                """),
            ("_rels/.rels", Links([("book", "officeDocument", "xl/workbook.xml")])),
            ("xl/_rels/workbook.xml.rels", Links(parts.Select(part => (part.Name, part.Kind, $"{part.Name}.xml")))),
            ("xl/workbook.xml", $"""
                <workbook {Main} xmlns:r='{Relations}'><workbookPr date1904='{(Uses1904 ? 1 : 0)}'/><sheets>{tabs}</sheets>
                <calcPr fullCalcOnLoad='{(AwaitsCalculation ? 1 : 0)}'/></workbook>
                """),
            .. parts.Select(part => ($"xl/{part.Name}.xml", part.Xml)),
        ]);
    }

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string address, object cell) => cell switch
    {
        null => string.Empty,
        Raw raw => $"<c r='{address}' {raw.Xml}</c>",
        string text => $"<c r='{address}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => string.Create(CultureInfo.InvariantCulture, $"<c r='{address}'><v>{cell}</v></c>"),
    };

    private static string Styles()
    {
        var codes = Formats.Select((format, i) =>
            format is string code ? $"<numFmt numFmtId='{164 + i}' formatCode='{SecurityElement.Escape(code)}'/>" : string.Empty);
        var styles = Formats.Select((format, i) => $"<xf numFmtId='{format as int? ?? 164 + i}'/>");
        return $"<styleSheet {Main}><numFmts>{string.Concat(codes)}</numFmts><cellXfs>{string.Concat(styles)}</cellXfs></styleSheet>";
    }

    private static string Override(string part, string kind) =>
        $"<Override PartName='/xl/{part}.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml'/>";

    private static string Links(IEnumerable<(string Id, string Kind, string Target)> links) =>
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + string.Concat(links.Select(link => $"<Relationship Id='{link.Id}' Type='{Relations}/{link.Kind}' Target='{link.Target}'/>"))
        + "</Relationships>";

    /// <summary>What follows a cell's address: its other attributes, the closing bracket and its content.</summary>
    public sealed record Raw(string Xml);
}
