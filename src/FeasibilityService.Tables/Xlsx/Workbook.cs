using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using FeasibilityService.Tables.Cells;
using Tab = DocumentFormat.OpenXml.Spreadsheet.Sheet;

namespace FeasibilityService.Tables.Xlsx;

/// <summary>
/// An xlsx file. The Open XML SDK opens the package and loads its small parts; the strings and the sheets, which may be huge, are
/// streamed. Table readers such as ExcelDataReader would not do: they give an error cell as an empty one.
/// </summary>
internal sealed class Workbook : IDisposable
{
    private const int MaxLoadedPart = 16 << 20;
    private const int BytesPerString = 40;

    private readonly SpreadsheetDocument _document;

    private Workbook(SpreadsheetDocument document, WorkbookLimit limit)
    {
        _document = document;
        if (document.WorkbookPart is not { Workbook: { Sheets: { } tabs } workbook } part)
            throw Damaged();

        Uses1904 = workbook.WorkbookProperties?.Date1904?.Value ?? false;
        AwaitsCalculation = workbook.CalculationProperties?.FullCalculationOnLoad?.Value ?? false;
        Formats = CellStyle.AllOf(part.WorkbookStylesPart?.Stylesheet);
        Strings = part.SharedStringTablePart is { } strings ? ReadStrings(strings, limit) : [];
        foreach (var tab in tabs.Elements<Tab>())
        {
            var isHidden = tab.State?.Value is { } state && state != SheetStateValues.Visible;
            if (tab.Id?.Value is { Length: > 0 } id && part.GetPartById(id) is WorksheetPart sheet)
                Sheets.Add(new XlsxSheet(this, sheet, tab.Name?.Value ?? id, isHidden));
        }
    }

    public List<XlsxSheet> Sheets { get; } = [];

    /// <summary>Old Mac workbooks count days from 1904.</summary>
    public bool Uses1904 { get; }

    /// <summary>Libraries cannot calculate. They save 0 for each formula, and ask Excel to calculate when it opens the file.</summary>
    public bool AwaitsCalculation { get; }

    public List<CellStyle> Formats { get; }

    public List<string> Strings { get; }

    /// <summary>The file must have passed <see cref="Archive.Measure"/>.</summary>
    public static Workbook Open(FileBytes file, WorkbookLimit limit) => Guarded(() => new Workbook(
        SpreadsheetDocument.Open(file.Open(), isEditable: false, new OpenSettings { MaxCharactersInPart = MaxLoadedPart }), limit));

    /// <summary>Runs a step of parsing. These are the many ways in which the zip, package and XML libraries say "damaged".</summary>
    public static T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or XmlException or OpenXmlPackageException
            or FormatException or OverflowException or ArgumentException or InvalidOperationException
            or NotSupportedException or KeyNotFoundException)
        {
            throw Damaged();
        }
    }

    public static TableException Damaged() =>
        new("The file is a zip archive, but not an xlsx workbook that can be read. Open it, and save it again as xlsx or CSV.");

    /// <summary>The tables that were read outlive it, to say where a fault is, and must not keep all of its strings alive.</summary>
    public void Dispose()
    {
        Strings.Clear();
        _document.Dispose();
    }

    private static List<string> ReadStrings(SharedStringTablePart part, WorkbookLimit limit)
    {
        using var xml = new XmlPart(part);
        var strings = new List<string>();
        var bytes = 0L;
        while (xml.NextElement(within: -1))
        {
            if (xml.Name != "si")
                continue;
            strings.Add(xml.RichText());
            bytes += BytesPerString + (2L * strings[^1].Length);
            if (bytes > limit.Bytes)
                throw limit.Exceeded();
        }

        return strings;
    }
}
