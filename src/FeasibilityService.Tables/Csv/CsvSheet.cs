using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using FeasibilityService.Tables.Cells;

namespace FeasibilityService.Tables.Csv;

/// <summary>A text file, read with one encoding and one separator.</summary>
internal sealed partial class CsvSheet(FileBytes file, Decoding decoding, char separator, bool hasSeparatorLine) : Sheet
{
    /// <summary>Excel may save all of a sheet's million rows, if they were ever formatted.</summary>
    private const int MaxEmptyRows = 1 << 21;

    public override string Format => $"{decoding.Name} text separated by {Separators.NameOf(separator)}s";

    public override bool IsCommaSeparated => separator == ',';

    /// <summary>The file with each separator that it may have. The right one is that which gives a header.</summary>
    public static IEnumerable<CsvSheet> Candidates(FileBytes file, Decoding decoding, char? given)
    {
        using var text = new StreamReader(new MeteredStream(file.Open()), decoding.Encoding);
        var line = SeparatorLine().Match(text.ReadLine() ?? string.Empty);
        var declared = given ?? (line.Success ? line.Groups[1].Value[0] : null);
        var separators = declared is { } only ? [only] : Separators.All;
        return separators.Select(separator => new CsvSheet(file, decoding, separator, line.Success));
    }

    public override string? DoubtAbout(string text) => decoding.DoubtAbout(text);

    public override string? Guess => decoding.Guess;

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
        var emptyRows = 0;
        for (var number = 1; parser.Read(); number++, meter.Renew())
        {
            cells.Clear();
            hasBadQuotes = false;
            for (var column = 0; column < Math.Min(parser.Count, MaxColumns); column++)
            {
                if (Trim(parser[column]) is { Length: > 0 } value)
                    cells.Add(new Cell(column, value));
            }

            emptyRows += cells.Count == 0 ? 1 : 0;
            var fault = parser.Count switch
            {
                _ when meter.IsExhausted => "The row is longer than 1 MB. Look for a quote that is not closed.",
                > MaxColumns => $"The row has more than {MaxColumns} cells. Look for missing line ends.",
                _ when hasBadQuotes =>
                    "A cell starts with a quote and does not end with one. Close it, and double any quote inside the cell.",
                _ when emptyRows > MaxEmptyRows => $"There are more than {MaxEmptyRows} empty rows. Delete them.",
                _ => null,
            };
            if (cells.Count > 0 || fault is not null)
                yield return new Row(number, cells) { Width = parser.Count, Fault = fault };
        }
    }

    /// <summary>Fixed-width exports pad with NUL, DOS ends a file with Ctrl-Z, and joined files keep their byte-order marks.</summary>
    private static string Trim(string field) => field.Trim().Trim('\0', '\u001A').TrimStart('\uFEFF').Trim();

    [GeneratedRegex("^\"?sep=([,;|:\t^~])\"?[,;\t ]*$", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();
}
