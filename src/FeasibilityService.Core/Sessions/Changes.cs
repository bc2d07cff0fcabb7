using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Core.Sessions;

public enum ChangeKind
{
    Add,
    Remove,
    Set,
}

/// <summary>
/// A validated change to the order with the id of <paramref name="Order"/>. A set has a product and a quantity, and an add has a quantity.
/// In an add or a remove, the other terms are those that the change gave.
/// </summary>
public readonly record struct Change(ChangeKind Kind, Order Order, bool HasProduct = true, bool HasQuantity = true)
{
    public string OrderId => Order.Id!;

    /// <summary>For an add or a remove: the first member in which it does not go with the order that it meets, if there is one.</summary>
    public string? MismatchWith(in Order found)
    {
        if (HasProduct && Order.Product != found.Product)
            return "product";
        if (Differs(Order.Release, found.Release))
            return "release";
        if (Differs(Order.Due, found.Due))
            return "due";
        if (Differs(Order.Priority, found.Priority))
            return "priority";

        // Nobody can say what more or fewer pieces mean for work that has begun.
        var dropsOrder = Kind == ChangeKind.Remove && (!HasQuantity || Order.Quantity == found.Quantity);
        var operationsDiffer = Order.Operations is { } given && !given.Equals(found.Operations);
        return operationsDiffer || (found.Operations is not null && !dropsOrder) ? "operations" : null;
    }

    private static bool Differs<T>(T? given, T? found)
        where T : struct => given is not null && !given.Equals(found);
}

/// <summary>How a list of changes is judged. <paramref name="MayAdd"/> is false while the session is stale.</summary>
public sealed record ChangeOptions(bool Atomic = true, bool Force = false, bool DryRun = false, bool Explain = true, bool MayAdd = true)
{
    /// <summary>Whether the orders that the list does not name are removed.</summary>
    public bool Replace { get; init; }

    public int MaxOrders { get; init; } = int.MaxValue;

    public double MaxLoad { get; init; } = ExactLoad.Ceiling;
}

public enum RefusalReason
{
    CapacityExceeded,
    LeadTimeTooShort,
    UnknownOrder,
    OrderMismatch,
    QuantityExceedsOrder,
    StaleSession,
    TooManyOrders,
    TooMuchLoad,
}

/// <summary>A refused change, by its position in the list, with the order that it met, if any.</summary>
public readonly record struct Refusal(int Index, RefusalReason Reason, Order? Found = null);

/// <summary>
/// <paramref name="Verdict"/> describes the resulting plan or, for an atomic list refused for capacity or lead time, the plan as it would
/// have been. It is null when the list was refused as a whole for another reason.
/// </summary>
public sealed record ChangeOutcome(bool Changed, IReadOnlyList<Refusal> Refusals, Verdict? Verdict)
{
    /// <summary>What the changes did or, where there is a verdict, would have done.</summary>
    public EditCounts Counts { get; init; }
}

/// <summary>How many orders are new, different and gone.</summary>
public readonly record struct EditCounts(int Added, int Changed, int Removed)
{
    internal EditCounts With(ReadOnlySpan<Edit> edits)
    {
        var counts = this;
        foreach (ref readonly var edit in edits)
        {
            counts = edit switch
            {
                { Before: null } => counts with { Added = counts.Added + 1 },
                { After: null } => counts with { Removed = counts.Removed + 1 },
                _ => counts with { Changed = counts.Changed + 1 },
            };
        }

        return counts;
    }
}
