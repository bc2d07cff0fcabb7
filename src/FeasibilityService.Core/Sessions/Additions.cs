using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Core.Sessions;

/// <summary>
/// Splits an edit for the acceptance rule: into what it removes, reduces or widens, which is never refused, and what it adds.
/// </summary>
internal static class Additions
{
    /// <summary>
    /// The part of the new order that is no addition: no more of any operation than before, on no fewer machines, within dates that are
    /// no narrower. Any other change is a removal and an addition, and keeps nothing.
    /// </summary>
    public static Order? Kept(this Plan plan, in Edit edit)
    {
        if (edit is not { Before: { } before, After: { } after } || before.Product != after.Product
            || !plan.WindowOf(after).Contains(plan.WindowOf(before)))
        {
            return null;
        }

        if (before.Operations is null && after.Operations is null)
            return after with { Quantity = Math.Min(before.Quantity, after.Quantity) };

        var kept = new List<OperationProgress>();
        var isReduced = true;
        foreach (var name in OperationsOf(plan, after))
        {
            var remaining = after.Remaining(name);
            var machine = after.FixedMachine(name);
            if (remaining > 0 && machine is not null && machine != before.FixedMachine(name))
                return null;
            isReduced &= remaining <= before.Remaining(name);
            kept.Add(new OperationProgress(name, Math.Min(remaining, before.Remaining(name)), machine));
        }

        return isReduced ? after : after with { Operations = new Progress(kept) };
    }

    /// <summary>Whether the edit brings any work that the order did not have.</summary>
    public static bool Adds(this Plan plan, in Edit edit)
    {
        if (edit.After is not { } after || plan.Kept(edit) == after)
            return false;
        return after.Operations is null ? after.Quantity > 0 : OperationsOf(plan, after).Any(name => after.Remaining(name) > 0);
    }

    private static IEnumerable<string?> OperationsOf(Plan plan, Order order)
    {
        var (first, end) = plan.Layout.Factory.OperationsOf(order.Product);
        return Enumerable.Range(first, end - first).Select(plan.Layout.Factory.OperationName);
    }
}
