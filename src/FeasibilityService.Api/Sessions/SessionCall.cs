using FeasibilityService.Api.Http;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Sessions;

/// <summary>What a request to a session brings besides its body.</summary>
internal sealed record Caller(Faults Faults, CancellationToken Aborted, RetryKey? Key = null, IList<EntityTagHeaderValue>? IfMatch = null)
{
    public static Caller Of(HttpContext context)
    {
        IList<EntityTagHeaderValue>? tags = null;
        if (context.Request.Headers.IfMatch is { Count: > 0 } header && !EntityTagHeaderValue.TryParseStrictList(header, out tags))
        {
            // A bare version is a common slip, and says clearly what is meant.
            tags = long.TryParse(header, out var version)
                ? [new EntityTagHeaderValue($"\"{version}\"")]
                : throw Faults.Of(context).Fatal(
                    "If-Match", $"{Faults.Quote(header.ToString())} is not an ETag. Send the version in double quotes, as \"3\".");
        }

        return new Caller(Faults.Of(context), context.RequestAborted, context.Features.Get<RetryKey>(), tags);
    }

    public static Problem Mismatch(long version) => Problems.Of(
        412, "version-mismatch", $"The session is at version {version}, which If-Match does not name. Read it again, and decide anew.");

    /// <summary>Weak tags match too, because a gateway that compresses answers weakens their ETags.</summary>
    public bool Expects(long version) => IfMatch is null || IfMatch.Any(tag => tag.Tag == "*" || tag.Tag == $"\"{version}\"");
}

/// <summary>
/// One request waiting its turn at a session. <paramref name="work"/> may run more than once, if another replica commits first;
/// when it throws, it has changed nothing. Only the last outcome is released, and only after the commit.
/// </summary>
internal sealed class SessionCall(Caller caller, Func<OpenSession, object> work)
{
    private readonly TaskCompletionSource<object> _done = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Caller Caller => caller;

    /// <summary>How many orders it handles; <see cref="AllOrders"/> if that is the session's own number.</summary>
    public int Size { get; init; } = 1;

    public bool NeedsNewestFactory { get; init; }

    /// <summary>The result of the work, or the exception to throw.</summary>
    public object? Outcome { get; set; }

    public Task<object> Task => _done.Task;

    public static int AllOrders => int.MaxValue;

    public object Run(OpenSession open) => work(open);

    public void Release(Exception? failure)
    {
        if ((failure ?? Outcome) is Exception exception)
            _done.SetException(exception);
        else
            _done.SetResult(Outcome!);
    }
}
