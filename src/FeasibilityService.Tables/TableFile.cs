using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Csv;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;
using FeasibilityService.Tables.Xlsx;

namespace FeasibilityService.Tables;

/// <summary>A sheet that no table was read from, and what each of its columns holds in the first rows.</summary>
public sealed record UnreadSheet(string Name, IReadOnlyList<Profile> Columns);

/// <summary>Finds tables in a file of any format, and reads them. The format is told by the content, never by a name or a type.</summary>
public sealed class TableFile(FileBytes file, Findings findings, WorkbookLimit limit) : IDisposable
{
    private const int MaxSheetsSampled = 50;

    private readonly HashSet<Sheet> _read = [];
    private readonly Lazy<Workbook?> _workbook = new(() => Open(file, findings, limit), isThreadSafe: false);

    public bool IsWorkbook => Archive.IsZip(file.Bytes);

    private List<XlsxSheet> Sheets => _workbook.Value?.Sheets ?? [];

    private List<XlsxSheet> OtherSheets => Sheets.FindAll(sheet => !_read.Contains(sheet));

    /// <summary>Null, and reported, if the table cannot be read to its end.</summary>
    public Table? Read(TableKind kind, SheetChoice choice, RecordLimit records, Reading reading)
    {
        var report = new TableReport(kind);
        reading.Reports.Add(report);
        if (IsWorkbook && _workbook.Value is null)
            return null;

        report.Sheets = IsWorkbook ? Sheets.ConvertAll(sheet => sheet.Name) : null;
        try
        {
            var header = IsWorkbook
                ? choice.HeaderIn(choice.Name is null ? OtherSheets : Sheets, kind, Finder(reading))
                : HeaderInText(kind, choice, reading);
            report.Header = header ?? throw new TableException("The file is empty. It needs a header, with the rows below it.");
            if (!header.IsComplete)
                throw new TableException(header.Shortcoming());

            _read.Add(header.Sheet);
            reading.Map.MarkUsed(header.Claims.Mappings);
            return new TableReader(header, reading).Read(records, report);
        }
        catch (TableException unreadable)
        {
            var others = Sheets.Count > 1 || choice.Name is not null ? Sheets : [];
            var hint = others.Count == 0 || report.Header is { IsComplete: true }
                ? null
                : $" The workbook has {SheetChoice.Describe(others)}. {choice.Remedy}";
            findings.Refuse(kind.Name, unreadable.Message + hint);
            return null;
        }
    }

    /// <summary>Whether a sheet that has not been read has one of these names.</summary>
    public bool HasSheet(Names names) => OtherSheets.Exists(sheet => names.Has(sheet.Name));

    /// <summary>The visible sheets that have not been read, have the table's columns, and do not seem to be one of the others.</summary>
    public List<string> SheetsWith(TableKind kind, SheetChoice choice, Reading reading) => Sample(sheet =>
        HeaderIn(sheet, kind, reading) is { IsComplete: true } header && !choice.IsAnother(header, Finder(reading)) ? sheet.Name : null);

    /// <summary>Notes which sheets were not read, so that a misnamed one does not go unnoticed.</summary>
    public void NoteOtherSheets()
    {
        if (OtherSheets.Count > 0)
            findings.Note($"{file.Name}: did not read {SheetChoice.Describe(OtherSheets)}.");
    }

    public List<UnreadSheet> UnreadSheets(Conventions conventions) => Sample(sheet =>
    {
        var columns = new Dictionary<int, Profile>();
        foreach (var cell in Header.TopOf(sheet).SelectMany(row => row.Cells))
        {
            if (!columns.ContainsKey(cell.Column))
                columns[cell.Column] = new Profile(cell.Text, sheet, conventions);
            columns[cell.Column].Add(cell);
        }

        return new UnreadSheet(sheet.Name, [.. columns.Values]);
    });

    public void Dispose()
    {
        if (_workbook.IsValueCreated)
            _workbook.Value?.Dispose();
    }

    private static Header? HeaderIn(Sheet sheet, TableKind kind, Reading reading)
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        return Header.Find(sheet, kind, reading.Map, reading.Conventions);
    }

    private static Func<Sheet, TableKind, Header?> Finder(Reading reading) => (sheet, kind) => HeaderIn(sheet, kind, reading);

    private static Workbook? Open(FileBytes file, Findings findings, WorkbookLimit limit)
    {
        try
        {
            return Archive.IsZip(file.Bytes) ? Workbook.Open(file, limit) : null;
        }
        catch (TableException unreadable)
        {
            findings.Refuse(file.Name, unreadable.Message);
            return null;
        }
    }

    private static string? ForeignFormat(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an old Excel workbook (.xls), or one with a password",
        [0x1F, 0x8B, ..] => "compressed with gzip",
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] => "a picture",
        _ when bytes.StartsWith("%PDF"u8) => "a PDF",
        _ when bytes.StartsWith("<?xml"u8) || bytes.StartsWith("<html"u8) || bytes.StartsWith("<!DOCTYPE"u8) => "XML or HTML",
        _ when bytes.StartsWith("{"u8) && bytes.TrimEnd(" \r\n"u8).EndsWith("}"u8) => "JSON, which the route without /import takes",
        _ => null,
    };

    /// <summary>Looks at sheets that nobody asked for, so damage in one of them is no fault.</summary>
    private List<T> Sample<T>(Func<XlsxSheet, T?> look)
        where T : class
    {
        var results = new List<T>();
        foreach (var sheet in OtherSheets.Where(sheet => !sheet.IsHidden).Take(MaxSheetsSampled))
        {
            try
            {
                if (look(sheet) is { } result)
                    results.Add(result);
            }
            catch (TableException)
            {
                findings.Note($"{file.Name}: the sheet {Prose.Quote(sheet.Name)} is damaged.");
            }
        }

        return results;
    }

    private Header? HeaderInText(TableKind kind, SheetChoice choice, Reading reading)
    {
        if (ForeignFormat(file.Bytes) is { } format)
            throw new TableException($"The file is {format}. Send CSV, TSV or xlsx.");
        if (choice.Name is { } sheet)
            throw new TableException($"The file is text, so it has no sheet {Prose.Quote(sheet)}. Leave the option out.");

        bool IsKnown(string word)
        {
            var keys = Heading.KeysOf(Typing.Words(word));
            return reading.Conventions.IsKnownId(Typing.Id(word))
                || reading.Map.Mentions(keys[0])
                || kind.Fields.Any(field => (field.Names.RankOf(keys) ?? field.LikelyNames.RankOf(keys)) is not null);
        }

        var decoding = Encodings.Detect(file.Bytes, reading.Encoding, IsKnown);
        return Header.Best(CsvSheet.Candidates(file, decoding, reading.Separator).Select(text => HeaderIn(text, kind, reading)));
    }
}
