using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Application.Errors;
using Microsoft.AspNetCore.WebUtilities;

namespace FeasibilityService.Api.Http;

/// <summary>An error, as RFC 9457 describes.</summary>
internal record Problem : Annotated
{
    /// <summary>Always `about:blank`: `code` tells the kinds of error apart.</summary>
    [Required]
    [JsonPropertyOrder(-1)]
    public string Type { get; init; } = "about:blank";

    /// <summary>The name of the HTTP status.</summary>
    [Required]
    [JsonPropertyOrder(-1)]
    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    /// <summary>The HTTP status.</summary>
    [Required]
    [JsonPropertyOrder(-1)]
    public required int Status { get; init; }

    /// <summary>A stable name for the kind of error, such as `invalid-request`. Expect new ones.</summary>
    [Required]
    [JsonPropertyOrder(-1)]
    public required string Code { get; init; }

    /// <summary>What went wrong and what to do about it, for people.</summary>
    [Required]
    [JsonPropertyOrder(-1)]
    public required string Detail { get; init; }

    /// <summary>Messages by the path of the member at fault, such as `orders[3].product`; for a file, by row and column.</summary>
    public IReadOnlyDictionary<string, List<string>>? Errors { get; init; }

    /// <summary>Finds this request in the service's log.</summary>
    public string? TraceId { get; init; }

    public static Problem Of(Failure failure)
    {
        var status = failure.Kind switch
        {
            FailureKind.Invalid => 400,
            FailureKind.NotFound => 404,
            FailureKind.Conflict => 409,
            FailureKind.VersionMismatch => 412,
            FailureKind.QueueFull => 429,
            _ => 503,
        };
        return new Problem { Status = status, Code = failure.Code, Detail = failure.Detail, Errors = ErrorsOf(failure.Faults) };
    }

    /// <summary>The one point at which a place becomes text.</summary>
    public static Dictionary<string, List<string>>? ErrorsOf(IEnumerable<Fault>? faults) => faults
        ?.GroupBy(fault => fault.Place.ToString(), fault => fault.Message)
        .ToDictionary(messages => messages.Key, messages => messages.ToList());

    public Reply ToReply(long? version = null) => Reply.Json(Status, this, version);
}

/// <summary>Ends a request with an error of HTTP's own. The application's come as <see cref="FailureException"/>.</summary>
internal sealed class ProblemException(Problem problem) : Exception(problem.Detail)
{
    public Problem Problem => problem;

    /// <summary>The authentication scheme to offer with a 401.</summary>
    public string? Challenge { get; init; }
}

/// <summary>The errors that belong to no one feature.</summary>
internal static class Problems
{
    public static Problem Of(int status, string code, string detail) => new() { Status = status, Code = code, Detail = detail };

    public static ProblemException Unauthorized(string scheme, string detail) =>
        new(Of(401, "unauthorized", detail)) { Challenge = scheme };

    public static ProblemException Forbidden(string detail) => new(Of(403, "forbidden", detail));

    public static ProblemException ReadOnly() => Forbidden("This needs write access. Read access may check, quote, make dry runs and GET.");

    public static ProblemException ForeignOrigin() => new(Of(
        403,
        "foreign-origin",
        "Without Auth:Mode the service answers only as localhost, and only to its own pages. "
        + "Set Auth:Mode to serve other names or origins."));
}
