using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using FeasibilityService.Api.Imports.Tables;

namespace FeasibilityService.Api.Imports.Csv;

/// <summary>A text file, read with one encoding and one separator.</summary>
internal sealed partial class CsvSheet(UploadedFile file, Decoding decoding, char separator, bool hasSeparatorLine) : Sheet
{
    private const string BadQuotes =
        "A quote opens a cell here and does not close it, so the rows cannot be told apart. Close it, and double any quote inside the cell.";

    private const string TooLong = "The row is longer than 1 MB. Look for a quote that is not closed.";

    public override string Format => $"{decoding.Name} text, separated by {Separators.NameOf(separator)}s";

    public override bool IsCommaSeparated => separator == ',';

    /// <summary>The file with each separator that it may have. The right one is that which gives a header.</summary>
    public static IEnumerable<CsvSheet> Candidates(UploadedFile file, Decoding decoding, char? given)
    {
        using var text = new StreamReader(new MeteredStream(file.Open()), decoding.Encoding);
        var line = SeparatorLine().Match(text.ReadLine() ?? string.Empty);
        var declared = given ?? (line.Success ? line.Groups[1].Value[0] : null);
        return (declared is { } only ? [only] : Separators.All).Select(separator => new CsvSheet(file, decoding, separator, line.Success));
    }

    public override string? DoubtAbout(string text) => decoding.DoubtAbout(text);

    public override IEnumerable<Row> Rows()
    {
        var hasBadQuotes = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A quote inside a bare cell, as in 5" pipe, is only a character.
            BadDataFound = bad => hasBadQuotes |= bad.Field.AsSpan().TrimStart().StartsWith('"'),
        };
        var meter = new MeteredStream(file.Open());
        using var text = new StreamReader(meter, decoding.Encoding);

        // Excel does not show the sep= line, so it has no number.
        if (hasSeparatorLine)
            text.ReadLine();
        using var parser = new CsvParser(text, configuration);
        var cells = new List<Cell>();
        for (var number = 1; parser.Read(); number++, meter.Renew())
        {
            cells.Clear();
            hasBadQuotes = false;
            for (var column = 0; column < parser.Count && !meter.IsExhausted; column++)
            {
                if (Trim(parser[column]) is { Length: > 0 } value)
                    cells.Add(new Cell(column, value));
            }

            var fault = meter.IsExhausted ? TooLong : hasBadQuotes ? BadQuotes : null;
            if (cells.Count > 0 || fault is not null)
                yield return new Row(number, cells) { Width = parser.Count, Fault = fault };
        }
    }

    /// <summary>Fixed-width exports pad with NUL, DOS ends a file with Ctrl-Z, and files joined together keep their byte-order marks.</summary>
    private static string Trim(string field) => field.Trim().Trim('\0', '\u001A', '\uFEFF').Trim();

    [GeneratedRegex("^\"?sep=([,;|:\t^~])\"?[,;\t ]*$", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();
}
