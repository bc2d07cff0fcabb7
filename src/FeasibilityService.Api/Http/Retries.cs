using System.Security.Cryptography;
using System.Text;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Storage;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Http;

/// <summary>An idempotency key, and a digest of the request that it came with.</summary>
internal sealed record RetryKey(string Key, string Fingerprint)
{
    public const string Header = "Idempotency-Key";

    private string Reused => $"The {Header} {Faults.Quote(Key)} was used for another request. Use a new key for each new request.";

    public StoredReply ToStored(Reply reply) => new(Key, Fingerprint, reply.Status, reply.Body, reply.Version, reply.Location);

    /// <summary>What this request gets, given the answer already stored under its key.</summary>
    public Reply Replay(StoredReply first) => first.Fingerprint == Fingerprint
        ? new Reply(first.Status, first.Body, first.Version, first.Location)
        : Problems.Of(422, "idempotency-key-reused", Reused).ToReply();
}

/// <summary>A POST that stores something. A repeat with the same key gets the first answer, before anything else is looked at.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class IdempotentAttribute : Attribute, IAsyncResourceFilter
{
    private const int LongestKey = 255;

    public async Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        var http = context.HttpContext;

        // Read access stores nothing, so it has nothing to replay, and must not be handed a writer's answer.
        if (http.Request.Headers.TryGetValue(RetryKey.Header, out var header) && !AccessMiddleware.IsReadOnly(http))
        {
            if (header is not [{ Length: > 0 and <= LongestKey } text] || !Ids.IsPrintable(text))
                throw Faults.Of(http).Fatal(RetryKey.Header, $"Give one key of 1 to {LongestKey} printable characters, such as a UUID.");

            var body = await http.RequestServices.GetRequiredService<RequestBodies>().ReadAsync(http);
            var key = new RetryKey(text, Fingerprint(http.Request, body.Span));
            http.Features.Set(key);
            context.Result = await http.RequestServices.GetRequiredService<Retries>().ReplayAsync(key);
        }

        if (context.Result is null)
            await next();
    }

    private static string Fingerprint(HttpRequest request, ReadOnlySpan<byte> body)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{request.Path.Value}\n{request.QueryString}\n"));

        // A client picks a new boundary each time that it sends the same files.
        if (MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            && HeaderUtilities.RemoveQuotes(type.Boundary).Value is { Length: > 0 } boundary)
        {
            foreach (var part in body.Split(Encoding.UTF8.GetBytes(boundary)))
                hash.AppendData(body[part]);
        }
        else
        {
            hash.AppendData(body);
        }

        return Convert.ToBase64String(hash.GetHashAndReset());
    }
}

/// <summary>Looks up and records answers that are not committed together with a change.</summary>
internal sealed class Retries(ReplyStore replies)
{
    public async Task<Reply?> ReplayAsync(RetryKey? key) =>
        key is not null && await replies.FindAsync(key.Key) is { } first ? key.Replay(first) : null;

    /// <summary>Returns this answer, unless a twin of the request has been answered meanwhile.</summary>
    public async Task<Reply> RecordAsync(RetryKey? key, Reply reply) =>
        key is null || await replies.AddAsync(key.ToStored(reply)) ? reply : await ReplayAsync(key) ?? reply;
}
