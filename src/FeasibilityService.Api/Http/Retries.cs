using System.Security.Cryptography;
using System.Text;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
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
internal sealed class IdempotentAttribute : Attribute, IAsyncResourceFilter, IActionFilter
{
    private const int MaxKeyLength = 255;

    public async Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        var http = context.HttpContext;

        // Read access stores nothing, so it has nothing to replay, and must not be handed a writer's answer.
        if (!http.Request.Headers.TryGetValue(RetryKey.Header, out var header) || !await http.MayWriteAsync())
        {
            await next();
            return;
        }

        if (header is not [{ Length: > 0 and <= MaxKeyLength } text] || !Ids.IsPrintable(text))
            throw http.GetFaults().Fatal(RetryKey.Header, $"Give one key of 1 to {MaxKeyLength} printable characters, such as a UUID.");

        var body = await http.RequestServices.GetRequiredService<RequestBodies>().ReadAsync(http);
        var key = new RetryKey(text, Fingerprint(http.Request, body.Span));
        var retries = http.RequestServices.GetRequiredService<Retries>();
        http.Features.Set(key);
        context.Result = await retries.ReplayAsync(key);
        if (context.Result is null)
            await SettleFailureAsync(await next(), retries);
    }

    public void OnActionExecuting(ActionExecutingContext context)
    {
        if (context.HttpContext.Features.Get<RetryKey>() is not null && IDryRunOption.IsSetIn(context))
            context.HttpContext.Features.Set<RetryKey>(null);
    }

    public void OnActionExecuted(ActionExecutedContext context)
    {
    }

    /// <summary>
    /// A failure has changed nothing, so it needs no transaction of its own. A refusal becomes the key's answer and any other leaves
    /// the key unused, unless a twin of the request was answered meanwhile, which may be why this one failed.
    /// </summary>
    private static async Task SettleFailureAsync(ResourceExecutedContext context, Retries retries)
    {
        var http = context.HttpContext;
        if (context.Exception is not FailureException { Failure: var failure } || http.Features.Get<RetryKey>() is not { } key)
            return;

        var reply = failure.Kind is FailureKind.Conflict or FailureKind.VersionMismatch
            ? await retries.RecordAsync(key, Problem.Of(failure).ToReply(failure.Version))
            : await retries.ReplayAsync(key);
        if (reply is null)
            return;

        context.ExceptionHandled = true;
        await reply.WriteAsync(http.Response);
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
    public async Task<Reply?> ReplayAsync(RetryKey key) => await replies.FindAsync(key.Key) is { } first ? key.Replay(first) : null;

    /// <summary>Returns this answer, unless a twin of the request has been answered meanwhile.</summary>
    public async Task<Reply> RecordAsync(RetryKey? key, Reply reply) =>
        key is null || await replies.AddAsync(key.ToStored(reply)) ? reply : await ReplayAsync(key) ?? reply;
}
