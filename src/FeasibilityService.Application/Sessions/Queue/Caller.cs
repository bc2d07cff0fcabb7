using FeasibilityService.Application.Errors;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>Who waits for a request to a session: where its faults go, and whether the answer is still wanted.</summary>
public sealed record Caller(Faults Faults, CancellationToken Aborted)
{
    /// <summary>The request goes ahead only if the session is at one of these versions. Null stands for any.</summary>
    public IReadOnlyCollection<long>? Versions { get; init; }

    internal void Expect(long version)
    {
        if (Versions?.Contains(version) != false)
            return;

        var detail = $"The session is at version {version}, which If-Match does not name. Read it again, and decide anew.";
        throw new FailureException(new Failure(FailureKind.VersionMismatch, "version-mismatch", detail) { Version = version });
    }
}
