using System.Runtime.InteropServices;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Core.Sessions;

/// <summary>What add, remove and set mean, and how a list of them is judged: as a whole, or stacked one at a time.</summary>
public static class ChangeRules
{
    /// <summary>Leaves no trace of a dry run, of a list refused as a whole, or of a call that throws.</summary>
    public static ChangeOutcome Apply(this Session session, ReadOnlySpan<Change> changes, ChangeOptions options)
    {
        var mark = session.Orders.Uncommitted;
        var keep = false;
        try
        {
            session.Orders.MakeRoom(changes.Length, journalled: true);
            var outcome = options.Atomic ? AsAWhole(session, changes, options) : Stacked(session, changes, options);
            keep = outcome.Changed && !options.DryRun;
            return outcome with { Changed = keep };
        }
        finally
        {
            if (!keep)
                session.RollBack(mark);
        }
    }

    private static ChangeOutcome AsAWhole(Session session, ReadOnlySpan<Change> changes, ChangeOptions options)
    {
        var refusals = new List<Refusal>();
        var list = NetEdits(session, changes, refusals);
        if (options.Replace)
            list.InsertRange(0, Unnamed(session, changes));
        var edits = CollectionsMarshal.AsSpan(list);
        if (refusals.Count == 0 && Objection(session, edits, options) is { } objection)
            refusals.Add(new Refusal(0, objection));
        if (refusals.Count > 0)
            return new ChangeOutcome(false, refusals, null);

        var counts = default(EditCounts).With(edits);
        if (Admit(session, edits, options) is not { } reason)
            return new ChangeOutcome(edits.Length > 0, refusals, session.Judge(options.Explain)) { Counts = counts };

        refusals.Add(new Refusal(0, reason));
        if (!options.Explain)
            return new ChangeOutcome(false, refusals, Verdict.No) { Counts = counts };
        session.Force(edits);
        return new ChangeOutcome(false, refusals, session.Judge()) { Counts = counts };
    }

    private static ChangeOutcome Stacked(Session session, ReadOnlySpan<Change> changes, ChangeOptions options)
    {
        var refusals = new List<Refusal>();
        var removals = options.Replace ? Unnamed(session, changes) : [];
        session.Force(removals);
        var counts = default(EditCounts).With(removals);
        for (var i = 0; i < changes.Length; i++)
        {
            var before = session.Orders.Find(changes[i].OrderId);
            var reason = Interpret(changes[i], before, out var after);
            if (reason is null && before == after)
                continue;

            ReadOnlySpan<Edit> edit = [new Edit(before, after)];
            reason ??= Objection(session, edit, options) ?? Admit(session, edit, options);
            if (reason is RefusalReason.TooManyOrders or RefusalReason.TooMuchLoad)
                return new ChangeOutcome(false, [new Refusal(i, reason.Value)], null);
            if (reason is null)
                counts = counts.With(edit);
            else
                refusals.Add(new Refusal(i, reason.Value, before));
        }

        return new ChangeOutcome(counts != default, refusals, session.Judge(options.Explain)) { Counts = counts };
    }

    /// <summary>One edit for each order that the whole list leaves different.</summary>
    private static List<Edit> NetEdits(Session session, ReadOnlySpan<Change> changes, List<Refusal> refusals)
    {
        var edits = new List<Edit>(changes.Length);
        var positions = new Dictionary<string, int>(changes.Length, StringComparer.Ordinal);
        for (var i = 0; i < changes.Length; i++)
        {
            ref var position = ref CollectionsMarshal.GetValueRefOrAddDefault(positions, changes[i].OrderId, out var known);
            if (!known)
            {
                var found = session.Orders.Find(changes[i].OrderId);
                position = edits.Count;
                edits.Add(new Edit(found, found));
            }

            var edit = edits[position];
            if (Interpret(changes[i], edit.After, out var after) is { } reason)
                refusals.Add(new Refusal(i, reason, edit.After));
            else
                edits[position] = edit with { After = after };
        }

        edits.RemoveAll(edit => edit.Before == edit.After);
        return edits;
    }

    /// <summary>The removal of each order that no change names.</summary>
    private static Edit[] Unnamed(Session session, ReadOnlySpan<Change> changes)
    {
        var named = new HashSet<string>(changes.Length, StringComparer.Ordinal);
        foreach (ref readonly var change in changes)
            named.Add(change.OrderId);
        return [.. session.Orders.From().Where(entry => !named.Contains(entry.Order.Id!)).Select(entry => new Edit(entry.Order, null))];
    }

    /// <summary>The order after the change, or why the change does not apply to it.</summary>
    private static RefusalReason? Interpret(in Change change, Order? found, out Order? after)
    {
        after = found;
        if (change.Kind == ChangeKind.Set || (change.Kind == ChangeKind.Add && found is null && change.HasProduct))
        {
            after = change.Order;
            return null;
        }

        if (found is not { } order)
            return RefusalReason.UnknownOrder;
        if (change.MismatchWith(order) is not null)
            return RefusalReason.OrderMismatch;

        var amount = change.HasQuantity ? change.Order.Quantity : order.Quantity;
        var quantity = change.Kind == ChangeKind.Add ? order.Quantity + amount : order.Quantity - amount;
        if (quantity is < 0 or > Order.MaxQuantity)
            return quantity < 0 ? RefusalReason.QuantityExceedsOrder : RefusalReason.TooMuchLoad;
        after = quantity == 0 && change.Kind == ChangeKind.Remove ? null : order with { Quantity = quantity };
        return null;
    }

    /// <summary>What speaks against the edits before capacity is looked at. A session past a limit may always shrink.</summary>
    private static RefusalReason? Objection(Session session, ReadOnlySpan<Edit> edits, ChangeOptions options)
    {
        var orders = 0;
        double load = 0;
        foreach (ref readonly var edit in edits)
        {
            if (!options.MayAdd && session.Plan.Adds(edit))
                return RefusalReason.StaleSession;
            orders += (edit.After is null ? 0 : 1) - (edit.Before is null ? 0 : 1);
            load += session.LoadChange(edit);
        }

        if (orders > 0 && session.Orders.Count + orders > options.MaxOrders)
            return RefusalReason.TooManyOrders;
        return load > 0 && session.RoughLoad + load > options.MaxLoad ? RefusalReason.TooMuchLoad : null;
    }

    /// <summary>Makes the edits, or says why not.</summary>
    private static RefusalReason? Admit(Session session, ReadOnlySpan<Edit> edits, ChangeOptions options)
    {
        if (options.Force)
        {
            session.Force(edits);
            return null;
        }

        foreach (ref readonly var edit in edits)
        {
            if (edit.After is { } after && session.Plan.IsLate(after) && session.Plan.Adds(edit))
                return RefusalReason.LeadTimeTooShort;
        }

        return session.TryApply(edits) ? null : RefusalReason.CapacityExceeded;
    }
}
