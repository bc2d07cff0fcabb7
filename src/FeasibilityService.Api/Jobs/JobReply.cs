using FeasibilityService.Api.Http;
using FeasibilityService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Jobs;

/// <summary>A job's answer, with its long lists if those were read. They are unpacked as they are sent.</summary>
internal sealed class JobReply(StoredJob job) : IActionResult
{
    private const int MaxShortPackedBytes = 100_000;

    /// <summary>Whether it may be had in one piece.</summary>
    public bool IsShort => !(job.Result.Details?.Length > MaxShortPackedBytes);

    public async Task<Reply> InOnePieceAsync()
    {
        using var body = new MemoryStream();
        await WriteAsync(body, CancellationToken.None);
        return new Reply(200, body.ToArray());
    }

    public async Task ExecuteResultAsync(ActionContext context)
    {
        var response = context.HttpContext.Response;
        if (IsShort)
        {
            await (await InOnePieceAsync()).WriteAsync(response);
            return;
        }

        response.ContentType = Reply.JsonType;
        response.Headers.XContentTypeOptions = "nosniff";
        await WriteAsync(response.Body, context.HttpContext.RequestAborted);
    }

    private async Task WriteAsync(Stream body, CancellationToken cancellation)
    {
        var head = Job.JsonOf(job);
        if (job.Result.Details is not { } details)
        {
            await body.WriteAsync(head, cancellation);
            return;
        }

        // The two objects become one: a comma takes the place of the braces between them.
        await using var lists = LongLists.Open(details);
        lists.ReadByte();
        head[^1] = (byte)',';
        await body.WriteAsync(head, cancellation);
        await lists.CopyToAsync(body, cancellation);
    }
}
