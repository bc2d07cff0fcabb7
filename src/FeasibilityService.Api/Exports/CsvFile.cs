using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Exports;

/// <summary>
/// Rows as a download that Excel opens and an import reads back: UTF-8 with a byte-order mark, and ISO dates. They are written as
/// they are sent, so they must come from a snapshot. <paramref name="Version"/> becomes the ETag.
/// </summary>
internal sealed record CsvFile(string Name, string[] Header, IEnumerable<object?[]> Rows, ExportOptions Options, long? Version = null)
    : IActionResult
{
    public const string MediaType = "text/csv";

    private const int BufferSize = 1 << 14;

    private bool UsesSemicolons => Options.Separator == CsvSeparator.Semicolon;

    /// <summary>Whether the client prefers CSV to JSON. Caches are told that the answer depends on that.</summary>
    public static bool IsWanted(HttpContext context)
    {
        context.Response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
        var preferred = context.Request.GetTypedHeaders().Accept
            .Where(type => type.Quality != 0 && (Is(type, MediaType) || Is(type, Reply.JsonType)))
            .MaxBy(type => type.Quality ?? 1);
        return preferred is not null && Is(preferred, MediaType);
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

        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = UsesSemicolons ? ";" : ",",

            // A spreadsheet may split at either, whichever was meant.
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(",;\""),
        };
        await using var csv = new CsvWriter(new StreamWriter(response.Body, Encoding.UTF8, BufferSize, leaveOpen: true), configuration);
        foreach (var row in Rows.Prepend(Header))
        {
            context.HttpContext.RequestAborted.ThrowIfCancellationRequested();
            foreach (var value in row)
                csv.WriteField(Format(value));
            await csv.NextRecordAsync();
        }
    }

    private static bool Is(MediaTypeHeaderValue type, string name) => type.MediaType.Equals(name, StringComparison.OrdinalIgnoreCase);

    private string? Format(object? value) => value switch
    {
        string id => TextGuard.Apply(id),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),

        // 1,125 could be read as thousands, and 1,1250 cannot.
        decimal number when UsesSemicolons =>
            number.ToString(number.Scale == 3 ? "F4" : "G", CultureInfo.InvariantCulture).Replace('.', ','),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}

/// <summary>Documents that a route gives a <see cref="CsvFile"/> to a client that prefers one.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class AnswersCsvAttribute : Attribute;
