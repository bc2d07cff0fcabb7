using System.Diagnostics;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Sessions;

/// <summary>
/// What became of a list of changes. A refusal is a result too, so that it is remembered under a key like an acceptance.
/// <paramref name="Conflicts"/> says why, where a whole list was refused for not applying to the orders that it met.
/// </summary>
public sealed record ChangeReport(
    SessionState Session, IReadOnlyList<Change> Changes, ChangeOptions Options, ChangeOutcome Outcome, IReadOnlyList<Fault>? Conflicts)
{
    public bool Accepted => Outcome.Refusals.Count == 0;

    public DueAfterHorizon DueAfterHorizon { get; init; }
}

/// <summary>Adds, removes and sets orders. <paramref name="List"/> is the changes' place, or the root for a single one.</summary>
public sealed record ChangeOrders(IReadOnlyList<ChangeRequest?>? Requests, Place List) : SessionCommand<ChangeReport>
{
    public bool Atomic { get; init; } = true;

    public bool Force { get; init; }

    public bool DryRun { get; init; }

    public bool Explain { get; init; } = true;

    public bool AllowStale { get; init; }

    /// <summary>Whether the orders that the list does not name are removed.</summary>
    public bool Replace { get; init; }

    internal override bool NeedsNewestFactory => true;

    internal override int Size(OpenSession open) => (Requests?.Count ?? 0) + (Replace ? open.Session.Orders.Count : 0);

    internal override ChangeReport Run(OpenSession open, Faults faults, Limits limits)
    {
        // Read in the session's turn, because a rebase ahead in the queue may change the factory.
        OrderReader.CheckList(Requests, "changes", faults, limits);
        var options = new ChangeOptions(Atomic, Force, DryRun, Explain, MayAdd: !open.IsStale || Force || AllowStale)
        {
            Replace = Replace,
            MaxOrders = limits.OrdersPerSession,
            MaxLoad = limits.TotalLoad,
        };
        if (open.IsStale && FindNeedsOfNewest(open, faults, limits) is { } needs)
        {
            var stale = new ChangeOutcome(Changed: false, [new Refusal(0, RefusalReason.StaleSession)], Verdict: null);
            return new ChangeReport(open.State, [], options, stale, needs);
        }

        var reader = new ChangeReader(open.Session.Plan.Layout, faults, limits);
        var changes = reader.ReadAll(Requests, List);
        var outcome = open.Session.Apply(changes, options);
        if (outcome.Changed)
            open.Advance();

        var conflicts = outcome.Verdict is null ? Conflicts(open, changes, outcome.Refusals, faults, limits) : null;
        return new ChangeReport(open.State, changes, options, outcome, conflicts) { DueAfterHorizon = reader.DueAfterHorizon };
    }

    internal override void Count(ChangeReport result, Metrics metrics)
    {
        if (!DryRun)
            metrics.Changed(result.Accepted);
    }

    private static (string Member, string Message) Describe(Change change, Refusal refusal, OpenSession open, Faults faults)
    {
        var name = Faults.Quote(change.OrderId);
        if (refusal.Found is not { } order)
        {
            var remedy = change.Kind == ChangeKind.Add ? " Give its product to create it." : string.Empty;
            return ("orderId", $"The session has no order {name}.{remedy}{faults.Suggestions.For(change.OrderId, open.RecentOrderIds())}");
        }

        if (refusal.Reason == RefusalReason.QuantityExceedsOrder)
        {
            return (
                "quantity",
                $"The order {name} has only {order.Quantity.Trimmed()}, not {change.Order.Quantity}. "
                + "Leave quantity out to remove all of it.");
        }

        var member = change.MismatchWith(order)!;
        if (member == "operations" && order.Operations is not null)
        {
            return (
                change.Order.Operations is null ? "op" : member,
                $"The order {name} has operations that have begun or are fixed to a machine, so add and remove cannot change it. "
                + "Use set, with its new quantity and operations, or remove all of it.");
        }

        var actual = member switch
        {
            "product" => Faults.Quote(open.Factory.Products[order.Product]),
            "release" => $"{order.Release:O}",
            "due" => $"{order.Due:O}",
            "priority" => $"{order.Priority}",
            "operations" => string.Empty,
            _ => throw new UnreachableException($"There are no words for a mismatch in {member}."),
        };
        var has = actual.Length == 0 ? $"no {member}" : $"the {member} {actual}";
        return (member, $"The order {name} has {has}. Use set to replace it, or another orderId.");
    }

    private List<Fault>? FindNeedsOfNewest(OpenSession open, Faults faults, Limits limits) =>
        open.FindNeedsOfNewest(faults, (layout, found) => new ChangeReader(layout, found, limits).ReadAll(Requests, List));

    /// <summary>For a list refused as a whole for a reason other than capacity. One that passes a limit is invalid.</summary>
    private List<Fault>? Conflicts(OpenSession open, Change[] changes, IReadOnlyList<Refusal> refusals, Faults faults, Limits limits)
    {
        switch (refusals[0].Reason)
        {
            case RefusalReason.TooManyOrders:
                throw faults.Fatal(
                    List.Name ?? "orderId",
                    $"The session would have more than the limit of {limits.OrdersPerSession} orders (Limits:OrdersPerSession). "
                    + "Remove finished ones.");
            case RefusalReason.TooMuchLoad:
                throw faults.Fatal(
                    List.Name ?? "quantity",
                    $"The session's total load would pass the limit of {limits.TotalLoad:0.##e0} (Limits:TotalLoad). Use a larger unit.");
            case RefusalReason.StaleSession:
                return null;
        }

        var conflicts = new List<Fault>();
        foreach (var refusal in refusals.Take(Faults.MaxListed))
        {
            var (member, message) = Describe(changes[refusal.Index], refusal, open, faults);
            conflicts.Add(new Fault(faults.InInput(List.At(refusal.Index)[member]), message));
        }

        return conflicts;
    }
}
