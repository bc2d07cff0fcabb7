using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Exports;

/// <summary>
/// Rows as a download that Excel opens and an import reads back: UTF-8 with a byte-order mark, commas, decimal points and ISO dates.
/// They are written as they are sent, so they must come from a snapshot. <paramref name="Version"/> becomes the ETag.
/// </summary>
internal sealed record CsvFile(string Name, string[] Header, IEnumerable<object?[]> Rows, long? Version = null) : IActionResult
{
    public const string MediaType = "text/csv";

    private const int BufferSize = 1 << 14;

    /// <summary>Whether the client prefers CSV to JSON. Caches are told that the answer depends on that.</summary>
    public static bool IsWanted(HttpContext context)
    {
        context.Response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
        var preferred = context.Request.GetTypedHeaders().Accept
            .Where(type => type.Quality != 0 && (IsCsv(type) || type.MediaType.Equals(Http.Reply.JsonType, StringComparison.OrdinalIgnoreCase)))
            .MaxBy(type => type.Quality ?? 1);
        return preferred is not null && IsCsv(preferred);
    }

    public async Task ExecuteResultAsync(ActionContext context)
    {
        var response = context.HttpContext.Response;
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName(string.Concat(Name.Select(c => char.IsLetterOrDigit(c) ? c : '-')) + ".csv");
        response.ContentType = $"{MediaType}; charset=utf-8";
        response.Headers.ContentDisposition = disposition.ToString();
        response.Headers.XContentTypeOptions = "nosniff";
        if (Version is { } version)
            response.Headers.ETag = $"\"{version}\"";

        // Spreadsheets in other locales split at semicolons, so those are quoted too.
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture) { ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(",;\"") };
        await using var csv = new CsvWriter(new StreamWriter(response.Body, Encoding.UTF8, BufferSize, leaveOpen: true), configuration);
        foreach (var row in Rows.Prepend(Header))
        {
            context.HttpContext.RequestAborted.ThrowIfCancellationRequested();
            foreach (var value in row)
                csv.WriteField(Format(value));
            await csv.NextRecordAsync();
        }
    }

    private static bool IsCsv(MediaTypeHeaderValue type) => type.MediaType.Equals(MediaType, StringComparison.OrdinalIgnoreCase);

    private static string? Format(object? value) => value switch
    {
        string id => TextGuard.Apply(id),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
