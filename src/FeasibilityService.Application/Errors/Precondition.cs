namespace FeasibilityService.Application.Errors;

/// <summary>Some versions of a session or revisions of a factory. Null <paramref name="Numbers"/> stand for whichever exists.</summary>
public sealed record Tags(IReadOnlyCollection<long>? Numbers)
{
    public static Tags Any { get; } = new(Numbers: null);

    public bool Match(long? current) => current is { } number && Numbers?.Contains(number) != false;
}

/// <summary>What a request expects of the thing that it works on, to be checked where the write is decided.</summary>
public sealed record Precondition(Tags? IfMatch = null, Tags? IfNoneMatch = null)
{
    public static Precondition None { get; } = new();

    /// <summary>For a <paramref name="kind"/> of thing whose <paramref name="counter"/> is now this: null if there is none.</summary>
    /// <exception cref="FailureException">The precondition does not hold.</exception>
    public void Check(string kind, string counter, long? current)
    {
        if (IfMatch?.Match(current) == false)
        {
            throw Mismatch(current, current is null
                ? $"There is no such {kind}, and If-Match expects one. Leave the header out to create it."
                : $"The {kind} is at {counter} {current}, which If-Match does not name. Read it again, and decide anew.");
        }

        if (IfNoneMatch?.Match(current) == true)
            throw Mismatch(current, $"The {kind} exists, at {counter} {current}, and If-None-Match rules that out. Nothing has changed.");
    }

    private static FailureException Mismatch(long? current, string detail) =>
        new(new Failure(FailureKind.VersionMismatch, "version-mismatch", detail) { Version = current });
}
