using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions.Queue;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Http;

/// <summary>Documents an answer in JSON.</summary>
internal sealed class AnswersAttribute<T>(int status)
    : ProducesResponseTypeAttribute(typeof(T), status, status < 400 ? Reply.JsonType : Reply.ProblemType);

/// <summary>
/// An option, or a group of them, that a route gained after release 1.0.0. It is documented after the route's released options and
/// headers, because those are positional parameters in a generated client.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property)]
internal sealed class ListedLastAttribute : Attribute;

[ApiExplorerSettings(IgnoreApi = false)]
internal abstract class ApiController : ControllerBase
{
    /// <summary>The faults found in this request so far. Whoever finishes validating it calls <see cref="Faults.ThrowIfAny"/>.</summary>
    protected Faults Faults => HttpContext.GetFaults();

    protected CancellationToken Aborted => HttpContext.RequestAborted;

    protected Precondition Precondition => Preconditions.Of(HttpContext);

    /// <summary>For a route that is <see cref="OnSessionAttribute"/>.</summary>
    protected Caller Caller => new(Faults, Aborted) { Precondition = Precondition };

    /// <summary>The request's idempotency key, on a route that is <see cref="IdempotentAttribute"/>.</summary>
    protected RetryKey? RetryKey => HttpContext.Features.Get<RetryKey>();

    /// <summary>
    /// Does something that stores, and words its result. Under an idempotency key the wording goes along as a receipt, so that the
    /// very bytes that are sent are committed with the change.
    /// </summary>
    protected Task<Reply> StoreAsync<T>(Func<Receipt<T>?, Task<T>> store, Func<T, Reply> word) =>
        RetryKey is { } key ? StoreUnderKeyAsync(key, store, word) : WordAsync(store(null), word);

    private static async Task<Reply> WordAsync<T>(Task<T> result, Func<T, Reply> word) => word(await result);

    private static async Task<Reply> StoreUnderKeyAsync<T>(RetryKey key, Func<Receipt<T>?, Task<T>> store, Func<T, Reply> word)
    {
        Reply? reply = null;
        await store(new Receipt<T>(key.Key, result =>
        {
            reply = word(result);
            return key.ToStored(reply);
        }));
        return reply!;
    }
}
