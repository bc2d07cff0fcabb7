using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Orders;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Api.Schedules;

/// <summary>A plan to schedule: a session as it is now, perhaps with more orders, or orders on a stored factory.</summary>
internal sealed class ScheduleRequest
{
    /// <summary>The schedule's id. One is generated if it is left out.</summary>
    public string? Id { get; set; }

    /// <summary>The session to schedule. Give this or `factoryId`.</summary>
    public string? SessionId { get; set; }

    /// <summary>The factory for `orders`.</summary>
    public string? FactoryId { get; set; }

    /// <summary>With `factoryId`, the plan. With `sessionId`, orders to try beside the session's, which does not change.</summary>
    public List<OrderRequest?>? Orders { get; set; }

    /// <summary>
    /// `lateness` (the default) minimises the periods late, the most urgent priority first, and stops at 0. `makespan` ends everything
    /// as early as it can, and ignores due dates.
    /// </summary>
    public ScheduleObjective? Objective { get; set; }

    /// <summary>Use reserve machines and routings like any other. By default as the session does, or false.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date. By default the session's.</summary>
    public DateOnly? AsOf { get; set; }

    /// <summary>How long to improve the first schedule. Reaching it is no failure. Default 10.</summary>
    public decimal? TimeLimitSeconds { get; set; }
}

/// <summary>A schedule: its progress while it runs, and then the best that was found. A list gives no results.</summary>
internal sealed record Schedule : Job
{
    /// <summary>While it runs: what it is doing.</summary>
    public ScheduleStage? Stage { get; init; }

    /// <summary>
    /// When succeeded: `onTime` if this schedule keeps every date, `impossible` if it is proved that none can, and otherwise `unproven`.
    /// </summary>
    public ScheduleOutcome? Outcome { get; init; }

    /// <summary>When impossible: why. `bottleneck` and `lateOrder` come with the check's findings; `exhaustedSearch` needs none.</summary>
    public ProofKind? Proof { get; init; }

    /// <summary>With the check's findings: the least standard load to leave out so that the rest fits.</summary>
    public decimal? Shortfall { get; init; }

    /// <summary>With the check's findings: where the plan is short, largest first.</summary>
    public IReadOnlyList<BottleneckView>? Bottlenecks { get; init; }

    /// <summary>With the check's findings: up to 100 orders that would be late even with the factory to themselves.</summary>
    public IReadOnlyList<LateOrderView>? LateOrders { get; init; }

    /// <summary>How many orders this schedule finishes late, or not at all. While it runs: the best schedule so far.</summary>
    public int? LateOrderCount { get; init; }

    /// <summary>When the last order finishes. Absent if one does not end within the horizon.</summary>
    public MomentView? Finish { get; init; }

    /// <summary>When succeeded: what offsets are counted in, if the factory says.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>For `orders` that were tried beside a session's: the first 100 as in `orders` here, and also in a summary.</summary>
    public IReadOnlyList<ScheduledOrderView>? QuotedOrders { get; init; }

    /// <summary>When succeeded: every order, the session's first.</summary>
    public IEnumerable<ScheduledOrderView>? Orders { get; init; }

    /// <summary>When succeeded: the work, by machine and start. Operations without load have none.</summary>
    public IEnumerable<RunView>? Runs { get; init; }
}

/// <summary>A point on the factory's clock.</summary>
/// <param name="Period">With a horizon: the period's first day.</param>
/// <param name="Offset">The time since the period began. Each unit works from 0 until its capacity is used up.</param>
internal sealed record MomentView(DateOnly? Period, [property: Required] decimal Offset);

/// <summary>When an order finishes.</summary>
/// <param name="OrderIndex">Its position in the request, from 0. Absent for an order of the session.</param>
/// <param name="OrderId">Its id, if it has one.</param>
/// <param name="Product">Its product.</param>
/// <param name="Due">Its due date, if it has one.</param>
/// <param name="Finish">When its last operation has ended and waited. Null if that is beyond the horizon; it then has no runs.</param>
/// <param name="PeriodsLate">0 if it is on time. Null if it has no finish.</param>
internal sealed record ScheduledOrderView(
    int? OrderIndex,
    string? OrderId,
    [property: Required] string Product,
    DateOnly? Due,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] MomentView? Finish,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? PeriodsLate);

/// <summary>Work on one unit of one machine. It begins with the setup, and pauses while the machine is closed.</summary>
/// <param name="OrderIndex">The order's position in the request, from 0. Absent for an order of the session.</param>
/// <param name="OrderId">The order's id, if it has one.</param>
/// <param name="Product">Its product.</param>
/// <param name="Operation">The operation, if it has a name.</param>
/// <param name="Machine">The machine.</param>
/// <param name="Unit">Which of its units, from 1.</param>
/// <param name="Quantity">How much.</param>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends.</param>
internal sealed record RunView(
    int? OrderIndex,
    string? OrderId,
    [property: Required] string Product,
    string? Operation,
    [property: Required] string Machine,
    [property: Required] int Unit,
    [property: Required] decimal Quantity,
    [property: Required] MomentView Start,
    [property: Required] MomentView End);
