using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Json;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Api.Sessions;

/// <summary>Words the outcome of a list of changes.</summary>
internal readonly struct ChangeAnswer(OpenSession open, Change[] changes, string? list, Faults faults)
{
    private const int MostListed = 100;

    /// <summary>The ids to look among for the one that was meant. Bounded, because other requests are waiting for the session.</summary>
    public static IEnumerable<string> RecentIds(OpenSession open) =>
        open.Session.Orders.From(open.Session.Orders.NextSequence - Suggestions.MostFromStore).Select(entry => entry.Order.Id!);

    public Reply To(ChangeOutcome outcome, ChangeOptions options)
    {
        if (outcome.Verdict is not { } verdict)
            return Conflict(outcome.Refusals, options).ToReply(open.Version);

        var accepted = outcome.Refusals.Count == 0;
        if (!accepted && options is { Atomic: true, DryRun: false })
            return OverCapacity(verdict).ToReply(open.Version);

        var all = changes;
        var refused = options.Atomic
            ? null
            : outcome.Refusals.Select(r => new RefusedChange(r.Index, all[r.Index].OrderId, CodeOf(r.Reason))).ToArray();
        var result = new ChangeResult(
            accepted,
            open.Version,
            open.IsStale,
            verdict.Feasible,
            verdict.ShortfallView(),
            verdict.BottleneckViews(open.Factory),
            verdict.FeasibleWithReserve,
            refused);
        return Reply.Json(200, result with { Notes = faults.Notes }, open.Version);
    }

    private static string CodeOf(RefusalReason reason) => reason switch
    {
        RefusalReason.CapacityExceeded => "capacity-exceeded",
        RefusalReason.UnknownOrder => "unknown-order",
        RefusalReason.OrderMismatch => "order-mismatch",
        RefusalReason.QuantityExceedsOrder => "quantity-exceeds-order",
        _ => "stale-session",
    };

    private ChangeProblem Problem(RefusalReason reason, string detail) =>
        new() { Status = 409, Code = CodeOf(reason), Detail = detail, Version = open.Version, Stale = open.IsStale, Notes = faults.Notes };

    private ChangeProblem OverCapacity(Verdict verdict)
    {
        var detail = verdict.ShortfallView() is { } shortfall
            ? $"With these changes the plan would be {shortfall} short."
            : "These changes do not fit.";
        return Problem(RefusalReason.CapacityExceeded, $"{detail} Ask for a quote, or set force to accept them anyway.") with
        {
            Feasible = false,
            Shortfall = verdict.ShortfallView(),
            Bottlenecks = verdict.BottleneckViews(open.Factory),
            FeasibleWithReserve = verdict.FeasibleWithReserve,
        };
    }

    /// <summary>A list refused as a whole for a reason other than capacity.</summary>
    private ChangeProblem Conflict(IReadOnlyList<Refusal> refusals, ChangeOptions options)
    {
        switch (refusals[0].Reason)
        {
            case RefusalReason.TooManyOrders:
                throw faults.Fatal(
                    list ?? "orderId",
                    $"The session would have more than the limit of {options.MostOrders} orders (Limits:OrdersPerSession). "
                    + "Remove finished ones.");
            case RefusalReason.TooMuchLoad:
                throw faults.Fatal(
                    list ?? "quantity",
                    $"The session's total load would pass the limit of {options.MostLoad:0.##e0} (Limits:TotalLoad). Use a larger unit.");
            case RefusalReason.StaleSession:
                return Problem(
                    RefusalReason.StaleSession,
                    $"The session is on revision {open.Revision.Number} of its factory, which is now at {open.Newest.Number}. "
                    + $"POST {Reply.PathOf("sessions", open.Stored.Id)}/rebase first, or set allowStale.");
        }

        var errors = new Dictionary<string, List<string>>();
        foreach (var refusal in refusals.Take(MostListed))
        {
            var (member, message) = Describe(refusal);
            var path = ChangeReader.PlaceOf(list, refusal.Index)[member];
            errors[faults.Locate?.Invoke(path) ?? path] = [message];
        }

        return Problem(refusals[0].Reason, errors.First().Value[0]) with { Errors = errors };
    }

    private (string Member, string Message) Describe(Refusal refusal)
    {
        var change = changes[refusal.Index];
        var name = Faults.Quote(change.OrderId);
        if (refusal.Found is not { } order)
        {
            var remedy = change.Kind == ChangeKind.Add ? " Give its product to create it." : string.Empty;
            return ("orderId", $"The session has no order {name}.{remedy}{faults.Suggestions.For(change.OrderId, RecentIds(open))}");
        }

        if (refusal.Reason == RefusalReason.QuantityExceedsOrder)
        {
            return (
                "quantity",
                $"The order {name} has only {order.Quantity.Trimmed()}, not {change.Quantity}. Leave quantity out to remove all of it.");
        }

        var (member, actual) =
            (change.Product ?? order.Product) != order.Product ? ("product", Faults.Quote(open.Factory.Products[order.Product]))
            : (change.Release ?? order.Release) != order.Release ? ("release", $"{order.Release:O}")
            : ("due", $"{order.Due:O}");
        var has = actual.Length == 0 ? $"no {member}" : $"the {member} {actual}";
        return (member, $"The order {name} has {has}. Use set to replace it, or another orderId.");
    }
}
