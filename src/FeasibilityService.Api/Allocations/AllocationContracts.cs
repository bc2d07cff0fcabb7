using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Orders;
using FeasibilityService.Solver.Allocation;

namespace FeasibilityService.Api.Allocations;

/// <summary>A plan to allocate: a session as it is now, or orders on a stored factory.</summary>
internal sealed class AllocationRequest
{
    /// <summary>The allocation's id. One is generated if it is left out.</summary>
    public string? Id { get; set; }

    /// <summary>The session to allocate. Give this, or `factoryId` and `orders`.</summary>
    public string? SessionId { get; set; }

    /// <summary>The factory for `orders`.</summary>
    public string? FactoryId { get; set; }

    /// <summary>The plan, with `factoryId`.</summary>
    public List<OrderRequest?>? Orders { get; set; }

    /// <summary>
    /// `weight` (the default) minimises Σ weight × quantity. `balance` minimises the peak of load / capacity, and levels below it.
    /// </summary>
    public Objective? Objective { get; set; }

    /// <summary>Use the least reserve that makes the plan fit. By default as the session does, or false.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date. By default the session's.</summary>
    public DateOnly? AsOf { get; set; }

    /// <summary>With `useReserve` and `weight`: reserve costs this much per piece, instead of being the last resort.</summary>
    public decimal? ReservePenalty { get; set; }

    /// <summary>
    /// With `weight`: load may go after `due`, at this cost per piece, operation and period.
    /// With `useReserve` it needs `reservePenalty`.
    /// </summary>
    public decimal? LatePenalty { get; set; }

    /// <summary>
    /// If the plan does not fit, place all but the shortfall. This shows the overload; it does not choose which orders to give up.
    /// </summary>
    public bool? Partial { get; set; }

    /// <summary>How long it may run once it has started. Default 300.</summary>
    public decimal? TimeLimitSeconds { get; set; }
}

/// <summary>An allocation and, once it has ended, its result. A list gives no results.</summary>
internal sealed record Allocation : Job
{
    /// <summary>While it runs: what it is doing.</summary>
    public AllocationStage? Stage { get; init; }

    /// <summary>When infeasible or partial: the least standard load to leave out so that the rest fits.</summary>
    public decimal? Shortfall { get; init; }

    /// <summary>When infeasible or partial: where the plan is short, largest first.</summary>
    public IReadOnlyList<BottleneckView>? Bottlenecks { get; init; }

    /// <summary>When infeasible or partial: how many orders cannot finish by their due date even alone.</summary>
    public int? LateOrderCount { get; init; }

    /// <summary>The first 100 of those. `partial` places their work as early as it can be done.</summary>
    public IReadOnlyList<LateOrderView>? LateOrders { get; init; }

    /// <summary>When succeeded, on products with steps, setups, waits or operations that are not split: what it leaves open.</summary>
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>When the plan does not fit, and the factory has reserve that was not used: whether it would fit with that.</summary>
    public bool? FeasibleWithReserve { get; init; }

    /// <summary>When succeeded: the total cost with its penalties, or for `balance` the peak of load / capacity.</summary>
    public decimal? ObjectiveValue { get; init; }

    /// <summary>When succeeded: how much of each order's operation runs where and when.</summary>
    public IEnumerable<AssignmentView>? Assignments { get; init; }

    /// <summary>
    /// When succeeded: what `partial` left out, and operations that take no time but have only reserve that is not in use.
    /// </summary>
    public IEnumerable<UnplacedView>? Unplaced { get; init; }

    /// <summary>When succeeded: every machine in use, in every open period.</summary>
    public IEnumerable<MachineLoadView>? Machines { get; init; }
}

/// <summary>Part of an order's operation, on one machine in one period.</summary>
/// <param name="OrderIndex">The order's position in the request, from 0. Absent for a session.</param>
/// <param name="OrderId">The order's id, if it has one.</param>
/// <param name="Product">Its product.</param>
/// <param name="Operation">The operation, if it has a name.</param>
/// <param name="Machine">The machine.</param>
/// <param name="Period">With a horizon: the period's first day.</param>
/// <param name="Quantity">How much.</param>
/// <param name="Load">The time that it takes on this machine.</param>
internal sealed record AssignmentView(
    int? OrderIndex,
    string? OrderId,
    [property: Required] string Product,
    string? Operation,
    [property: Required] string Machine,
    DateOnly? Period,
    [property: Required] decimal Quantity,
    [property: Required] decimal Load);

/// <summary>Part of an order's operation that has no place.</summary>
/// <param name="OrderIndex">The order's position in the request, from 0. Absent for a session.</param>
/// <param name="OrderId">The order's id, if it has one.</param>
/// <param name="Product">Its product.</param>
/// <param name="Operation">The operation, if it has a name.</param>
/// <param name="Quantity">How much.</param>
/// <param name="Load">Its standard load.</param>
internal sealed record UnplacedView(
    int? OrderIndex,
    string? OrderId,
    [property: Required] string Product,
    string? Operation,
    [property: Required] decimal Quantity,
    [property: Required] decimal Load);

/// <summary>One machine in one period, in its own time.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Period">With a horizon: the period's first day.</param>
/// <param name="Load">The time that its assignments take.</param>
/// <param name="Capacity">The time that it has.</param>
internal sealed record MachineLoadView(
    [property: Required] string Machine, DateOnly? Period, [property: Required] decimal Load, [property: Required] decimal Capacity);
