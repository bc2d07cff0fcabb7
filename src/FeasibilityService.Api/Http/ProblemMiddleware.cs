using System.Diagnostics;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core;
using FeasibilityService.Storage.Databases;
using Microsoft.AspNetCore.Connections;

namespace FeasibilityService.Api.Http;

/// <summary>Turns every failure into problem+json, and logs the requests that failed or were slow.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, Limits limits, ILogger<ProblemMiddleware> log)
{
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);

    public async Task InvokeAsync(HttpContext context)
    {
        var started = Stopwatch.GetTimestamp();
        Problem? problem;
        long? version = null;
        try
        {
            await next(context);
            problem = context.Response is { StatusCode: 404 or 405, HasStarted: false } ? NoRoute(context) : null;
        }
        catch (Exception exception) when (IsClientGone(exception, context))
        {
            if (!context.Response.HasStarted)
                context.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
            problem = null;
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            problem = context.GetRemarks().AddTo(Describe(exception));
            version = (exception as FailureException)?.Failure.Version;
            context.Response.Headers.WWWAuthenticate = (exception as ProblemException)?.Challenge;
        }

        if (problem is not null)
        {
            if (problem.Status is 429 or 503)
                context.Response.Headers.RetryAfter = "1";
            await (problem with { TraceId = Activity.Current?.TraceId.ToString() }).ToReply(version).WriteAsync(context.Response);
        }

        var elapsed = Stopwatch.GetElapsedTime(started);
        var level = problem is not null || elapsed > Slow ? LogLevel.Information : LogLevel.Debug;
        var request = context.Request;
        var milliseconds = (long)elapsed.TotalMilliseconds;
        if (log.IsEnabled(level))
            LogRequest(level, request.Method, request.Path, context.Response.StatusCode, milliseconds, problem?.Code ?? "answered");
    }

    /// <summary>A reset can reach a read of the body before it reaches RequestAborted.</summary>
    private static bool IsClientGone(Exception exception, HttpContext context) => exception is ConnectionResetException
        || (exception is OperationCanceledException or IOException && context.RequestAborted.IsCancellationRequested);

    private static Problem NoRoute(HttpContext context) => context.Response.StatusCode == 404
        ? Problems.Of(
            404,
            "unknown-route",
            $"There is nothing at {Faults.Quote(context.Request.Path.Value!)}. "
            + $"The routes are listed at {context.Request.PathBase}/swagger.")
        : Problems.Of(405, "method-not-allowed", $"This route takes {context.Response.Headers.Allow}, not {context.Request.Method}.");

    private Problem Describe(Exception exception)
    {
        switch (exception)
        {
            case FailureException failed:
                return Problem.Of(failed.Failure);
            case ProblemException known:
                return known.Problem;
            case BadHttpRequestException { StatusCode: 413 }:
                return Problems.Of(
                    413,
                    "body-too-large",
                    $"The body is larger than the limit of {limits.BodyMegabytes} MB (Limits:BodyMegabytes). Send less at a time.");
            case BadHttpRequestException bad:
                return Problems.Of(bad.StatusCode, "invalid-request", bad.Message);
            case SolverException:
                LogUnavailable(exception.Message);
                return Problems.Of(503, "solver-gave-up", $"{exception.Message} This is neither a yes nor a no, and nothing was changed.");
            case StorageException:
                LogUnavailable(exception.Message);
                return Problems.Of(
                    503,
                    "storage-unavailable",
                    "The database is not available. A change may or may not have been stored: retry with the same Idempotency-Key.");
            case OutOfMemoryException:
                LogFailure(exception);
                return Problem.Of(Failures.Overloaded("The service ran out of memory for this request.").Failure);
            default:
                LogFailure(exception);
                return Problems.Of(500, "internal-error", "The service failed. Its log has the details under this traceId.");
        }
    }

    [LoggerMessage("{Method} {Path} {Status} in {Milliseconds} ms: {Outcome}")]
    private partial void LogRequest(LogLevel level, string method, PathString path, int status, long milliseconds, string outcome);

    [LoggerMessage(LogLevel.Warning, "A request could not be served: {Reason}")]
    private partial void LogUnavailable(string reason);

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void LogFailure(Exception exception);
}
