using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Sessions;

/// <summary>Moves a session to its factory's newest revision. An option that is null stays as it is.</summary>
public sealed record RebaseSession(bool? UseReserve, DateOnly? AsOf, bool Explain) : SessionCommand<SessionReport>
{
    internal override bool NeedsNewestFactory => true;

    internal override int Size(OpenSession open) => open.Session.Orders.Count;

    internal override SessionReport Run(OpenSession open, Faults faults, Limits limits)
    {
        var old = open.Session;
        var factory = open.IsStale ? open.NewestFactory! : open.Factory;
        var asOf = OrderReader.CheckAsOf(AsOf ?? (factory.Horizon is null ? null : old.AsOf), factory, faults);
        faults.ThrowIfAny();
        var useReserve = UseReserve ?? old.UseReserve;
        if (!open.IsStale && useReserve == old.UseReserve && asOf == old.AsOf)
            return new SessionReport(open.State, old.Judge(Explain));

        var rebased = new Session(factory, useReserve, asOf);
        rebased.Move(old.Orders.From(), open.State, open.Newest, limits);

        // Judged before it replaces the old one, so that a solve that is cancelled changes nothing.
        rebased.Plan.Cancellation = old.Plan.Cancellation;
        var verdict = rebased.Judge(Explain);
        rebased.Orders.NextSequence = old.Orders.NextSequence;
        open.Rebase(rebased);
        return new SessionReport(open.State, verdict);
    }
}
