using FeasibilityService.Api.Hosting;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Http;

/// <summary>Documents an answer in JSON.</summary>
internal sealed class AnswersAttribute<T>(int status)
    : ProducesResponseTypeAttribute(typeof(T), status, status < 400 ? Reply.JsonType : Reply.ProblemType);

[ApiExplorerSettings(IgnoreApi = false)]
internal abstract class ApiController : ControllerBase
{
    /// <summary>The faults found in this request so far. Whoever finishes validating it calls <see cref="Faults.ThrowIfAny"/>.</summary>
    protected Faults Faults => Faults.Of(HttpContext);

    /// <summary>The request's idempotency key, on a route that is <see cref="IdempotentAttribute"/>.</summary>
    protected RetryKey? RetryKey => HttpContext.Features.Get<RetryKey>();

    protected CancellationToken Aborted => HttpContext.RequestAborted;

    /// <summary>For routes that let readers make a dry run.</summary>
    protected internal void RequireWriteAccess(bool? unlessDryRun)
    {
        if (unlessDryRun != true && AccessMiddleware.IsReadOnly(HttpContext))
            throw Problems.ReadOnly();
    }
}
