using FeasibilityService.Api.Imports.Csv;
using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Api.Imports.Xlsx;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;

namespace FeasibilityService.Api.Imports;

/// <summary>Finds a table in a file of any format, and reads it. The format is told by the content, never by a name or a type.</summary>
internal sealed class TableFile(UploadedFile file, Reading reading) : IDisposable
{
    private Workbook? _workbook;

    /// <summary>Only for a workbook.</summary>
    public List<XlsxSheet> Sheets => (_workbook ??= OpenWorkbook()).Sheets;

    /// <summary>
    /// Null, and reported, if the table cannot be read to its end. <paramref name="isKnownId"/> tells the ids that it is likely to
    /// hold, which helps to find a text file's encoding.
    /// </summary>
    public Table? Read(Schema schema, SheetChoice choice, Predicate<string> isKnownId)
    {
        try
        {
            var header = Archive.IsZip(file.Bytes) ? choice.HeaderIn(Sheets, schema, reading.Map) : HeaderInText(schema, choice, isKnownId);
            if (header is null)
                throw new UnreadableFileException("The file is empty. It needs a header, with the rows below it.");
            if (!header.IsComplete)
                throw new UnreadableFileException(header.Shortcoming());

            reading.Map.MarkUsed(header.Mappings);
            return new TableReader(schema, header, reading, isKnownId).Read();
        }
        catch (UnreadableFileException unreadable)
        {
            reading.Faults.Add(schema.Name, unreadable.Message);
            return null;
        }
    }

    /// <summary>Says which sheets were not read, so that a misnamed one does not go unnoticed.</summary>
    public void NoteOtherSheets(params IEnumerable<Table?> tables)
    {
        var others = (_workbook?.Sheets ?? []).Where(sheet => !tables.Any(table => table?.Sheet == sheet)).ToList();
        if (others.Count > 0)
            reading.Remarks.Note($"{file.Part}: did not read {SheetChoice.Describe(others)}.");
    }

    public void Dispose() => _workbook?.Dispose();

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

    private Workbook OpenWorkbook()
    {
        try
        {
            return Workbook.Open(file, reading.Limits);
        }
        catch (UnreadableFileException unreadable)
        {
            throw reading.Faults.Fatal(file.Part, unreadable.Message);
        }
    }

    private Header? HeaderInText(Schema schema, SheetChoice choice, Predicate<string> isKnownId)
    {
        if (ForeignFormat(file.Bytes) is { } format)
            throw new UnreadableFileException($"The file is {format}. Send CSV, TSV or xlsx.");
        if (choice.Name is { } sheet)
            throw new UnreadableFileException($"The file is text, so it has no sheet {Faults.Quote(sheet)}. Leave the option out.");

        var decoding = Encodings.Detect(file.Bytes, reading.Encoding, word =>
            isKnownId(Ids.Normalise(word)) || reading.Map.Mentions(word) || schema.Fields.Any(field => field.IsCalled(word)));
        return Header.Best(CsvSheet.Candidates(file, decoding, reading.Separator).Select(text => Header.Find(text, schema, reading.Map)));
    }
}
