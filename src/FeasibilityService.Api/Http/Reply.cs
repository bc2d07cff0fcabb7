using FeasibilityService.Api.Json;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Http;

/// <summary>
/// A finished answer, as bytes, so that it can be committed with the change that it reports and sent again unchanged.
/// <paramref name="Version"/> becomes the ETag; <paramref name="Location"/> is a path without the gateway's prefix.
/// </summary>
internal sealed record Reply(int Status, byte[] Body, long? Version = null, string? Location = null) : IActionResult
{
    public const string JsonType = "application/json";
    public const string ProblemType = "application/problem+json";

    public static Reply NoContent { get; } = new(204, []);

    public static Reply Json(int status, object body, long? version = null, string? location = null) =>
        new(status, ResponseJson.Write(body), version, location);

    public static string PathOf(string collection, string id) => $"/{collection}/{Uri.EscapeDataString(id)}";

    public Task ExecuteResultAsync(ActionContext context) => WriteAsync(context.HttpContext.Response);

    public Task WriteAsync(HttpResponse response)
    {
        response.StatusCode = Status;
        if (Version is { } version)
            response.Headers.ETag = $"\"{version}\"";
        if (Location is not null)
            response.Headers.Location = response.HttpContext.Request.PathBase.ToUriComponent().TrimEnd('/') + Location;
        if (Body.Length == 0)
            return Task.CompletedTask;

        response.ContentType = Status < 400 ? JsonType : ProblemType;
        response.ContentLength = Body.Length;
        response.Headers.XContentTypeOptions = "nosniff";
        return response.Body.WriteAsync(Body).AsTask();
    }
}
