using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Core.Sessions;

public enum ChangeKind
{
    Add,
    Remove,
    Set,
}

/// <summary>A validated change. A set has a product and a quantity, an add has a quantity.</summary>
public readonly record struct Change(
    ChangeKind Kind, string OrderId, int? Product = null, decimal? Quantity = null, DateOnly? Release = null, DateOnly? Due = null);

/// <summary>What a change does to one order. Null stands for no order.</summary>
public readonly record struct Edit(Order? Before, Order? After);

/// <summary>How a list of changes is judged. <paramref name="MayAdd"/> is false while the session is stale.</summary>
public sealed record ChangeOptions(bool Atomic = true, bool Force = false, bool DryRun = false, bool Explain = true, bool MayAdd = true)
{
    public int MostOrders { get; init; } = int.MaxValue;

    public double MostLoad { get; init; } = ExactLoad.Ceiling;
}

public enum RefusalReason
{
    CapacityExceeded,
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
/// <paramref name="Verdict"/> describes the resulting plan or, for an atomic list refused for capacity, the plan as it would
/// have been. It is null when the list was refused as a whole for another reason.
/// </summary>
public sealed record ChangeOutcome(bool Changed, IReadOnlyList<Refusal> Refusals, Verdict? Verdict);
