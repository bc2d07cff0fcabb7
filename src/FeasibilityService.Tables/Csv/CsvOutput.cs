using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Csv;

/// <summary>Writes rows so that Excel opens them and an import reads them back: UTF-8 with a byte-order mark, and ISO dates.</summary>
public static class CsvOutput
{
    private const int BufferSize = 1 << 14;

    /// <summary>Decimal commas go with semicolons between the cells.</summary>
    public static async Task WriteAsync(Stream stream, IEnumerable<object?[]> rows, DecimalMark mark, CancellationToken cancellation)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = mark == DecimalMark.Comma ? ";" : ",",

            // A spreadsheet may split at either, whichever was meant.
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(",;\""),
        };
        await using var csv = new CsvWriter(new StreamWriter(stream, Encoding.UTF8, BufferSize, leaveOpen: true), configuration);
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var value in row)
                csv.WriteField(Format(value, mark));
            await csv.NextRecordAsync();
        }
    }

    private static string? Format(object? value, DecimalMark mark) => value switch
    {
        string id => TextGuard.Apply(id),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),

        // 1,125 could be read as thousands, and 1,1250 cannot.
        decimal number when mark == DecimalMark.Comma =>
            number.ToString(number.Scale == 3 ? "F4" : "G", CultureInfo.InvariantCulture).Replace('.', ','),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
