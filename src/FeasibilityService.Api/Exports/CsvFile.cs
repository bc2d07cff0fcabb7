using FeasibilityService.Api.Http;
using FeasibilityService.Tables.Csv;
using FeasibilityService.Tables.Text;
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

    /// <summary>Whether the client prefers CSV to JSON. Caches are told that the answer depends on that.</summary>
    public static bool IsWanted(HttpContext context)
    {
        context.Response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
        var preferred = context.Request.GetTypedHeaders().Accept
            .Where(type => type.Quality != 0 && (Is(type, MediaType) || Is(type, Reply.JsonType)))
            .MaxBy(type => type.Quality ?? 1);
        return preferred is not null && Is(preferred, MediaType);
    }

    public Task ExecuteResultAsync(ActionContext context)
    {
        var response = context.HttpContext.Response;
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName(string.Concat(Name.Select(c => char.IsLetterOrDigit(c) ? c : '-')) + ".csv");
        response.ContentType = $"{MediaType}; charset=utf-8";
        response.Headers.ContentDisposition = disposition.ToString();
        response.Headers.XContentTypeOptions = "nosniff";
        if (Version is { } version)
            response.Headers.ETag = $"\"{version}\"";

        var mark = Options.Separator == CsvSeparator.Semicolon ? DecimalMark.Comma : DecimalMark.Point;
        return CsvOutput.WriteAsync(response.Body, Rows.Prepend(Header), mark, context.HttpContext.RequestAborted);
    }

    private static bool Is(MediaTypeHeaderValue type, string name) => type.MediaType.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Documents that a route gives a <see cref="CsvFile"/> to a client that prefers one.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class AnswersCsvAttribute : Attribute;
