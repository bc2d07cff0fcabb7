using FeasibilityService.Application.Errors;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>Who waits for a request to a session: where its faults go, and whether the answer is still wanted.</summary>
public sealed record Caller(Faults Faults, CancellationToken Aborted)
{
    public Precondition Precondition { get; init; } = Precondition.None;

    /// <summary>For a request to one order's own address: that order. The tags are still the session's versions.</summary>
    public string? OrderId { get; init; }

    internal void CheckPrecondition(OpenSession open)
    {
        if (OrderId is null || Precondition.IfNoneMatch is null)
        {
            Precondition.Check("session", "version", open.Version);
            return;
        }

        new Precondition(Precondition.IfMatch).Check("session", "version", open.Version);
        if (open.Session.Orders.Find(OrderId) is not null)
            new Precondition(IfNoneMatch: Precondition.IfNoneMatch).Check($"order {Faults.Quote(OrderId)}", "version", open.Version);
    }
}
