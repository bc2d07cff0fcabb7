namespace FeasibilityService.Application.Errors;

public enum FailureKind
{
    /// <summary>The request has faults.</summary>
    Invalid,
    NotFound,

    /// <summary>The request is sound, and what is stored speaks against it.</summary>
    Conflict,
    VersionMismatch,
    QueueFull,

    /// <summary>Neither a yes nor a no. The same request may succeed later.</summary>
    Unavailable,
}

/// <summary>One thing that is wrong with a request.</summary>
public readonly record struct Fault(Place Place, string Message);

/// <summary>Why a request was not carried out. <paramref name="Code"/> is stable, and <paramref name="Detail"/> is for people.</summary>
public sealed record Failure(FailureKind Kind, string Code, string Detail)
{
    public IReadOnlyList<Fault>? Faults { get; init; }

    /// <summary>The version of the session that it concerns.</summary>
    public long? Version { get; init; }
}

/// <summary>Ends a request that has changed nothing.</summary>
public sealed class FailureException(Failure failure) : Exception(failure.Detail)
{
    public Failure Failure => failure;
}

/// <summary>The failures that belong to no one feature.</summary>
public static class Failures
{
    public static FailureException NotFound(string kind, string id, IEnumerable<string> known) =>
        Of(FailureKind.NotFound, $"unknown-{kind}", $"There is no {kind} {Faults.Quote(id)}.{new Suggestions().For(id, known)}");

    public static FailureException Conflict(string code, string detail) => Of(FailureKind.Conflict, code, detail);

    public static FailureException IdTaken(string kind, string id) =>
        Conflict("id-taken", $"The {kind} id {Faults.Quote(id)} is taken. Choose another, or leave id out to have one generated.");

    public static FailureException QueueFull(string detail) => Of(FailureKind.QueueFull, "queue-full", $"{detail} Try again shortly.");

    public static FailureException Overloaded(string detail) => Of(FailureKind.Unavailable, "overloaded", $"{detail} Try again shortly.");

    private static FailureException Of(FailureKind kind, string code, string detail) => new(new Failure(kind, code, detail));
}
