using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Orders;

namespace FeasibilityService.Api.Repairs;

/// <summary>How to make a session fit.</summary>
internal enum RepairStrategy
{
    Delay,
    Overtime,
}

/// <summary>A session to repair, as it is now.</summary>
internal sealed class RepairRequest
{
    /// <summary>The repair's id. One is generated if it is left out.</summary>
    public string? Id { get; set; }

    /// <summary>The session. Its `useReserve` and `asOf` hold.</summary>
    [Required]
    public string? SessionId { get; set; }

    /// <summary>`delay` proposes later due dates, by priority. `overtime` proposes the cheapest of the overtime on offer.</summary>
    [Required]
    public RepairStrategy? Strategy { get; set; }

    /// <summary>For the strategy `overtime`: what is on offer. Offers for the same machine and period add up.</summary>
    public List<OvertimeRequest?>? Overtime { get; set; }

    /// <summary>How long it may run once it has started. After that it fails. Default 300.</summary>
    public decimal? TimeLimitSeconds { get; set; }
}

/// <summary>Overtime that one machine could work.</summary>
internal sealed class OvertimeRequest
{
    /// <summary>The machine's id.</summary>
    [Required]
    public string? Machine { get; set; }

    /// <summary>The most time to add to `capacity`, and so to each unit, in one period.</summary>
    [Required]
    public decimal? Max { get; set; }

    /// <summary>The cost of one unit of the machine for one unit of time. Default 1.</summary>
    public decimal? Cost { get; set; }

    /// <summary>A date in the first period on offer. By default the horizon's first.</summary>
    public DateOnly? From { get; set; }

    /// <summary>A date in the last period on offer. By default the horizon's last.</summary>
    public DateOnly? To { get; set; }

    /// <summary>With days: these weekdays, open or not. By default the periods in which the machine is open.</summary>
    public List<Weekday>? On { get; set; }
}

/// <summary>A repair and, once it has succeeded, its proposal. It changes nothing itself. A list gives no results.</summary>
internal sealed record Repair : Job
{
    /// <summary>When succeeded: the strategy.</summary>
    public RepairStrategy? Strategy { get; init; }

    /// <summary>When succeeded: the session's version that the proposal is for. Send it as `If-Match` with `changes`.</summary>
    public long? Version { get; init; }

    /// <summary>For `delay`: how many `delays` there are.</summary>
    public int? DelayCount { get; init; }

    /// <summary>For `delay`: how many of those have no new date, so that `changes` removes them.</summary>
    public int? RemovalCount { get; init; }

    /// <summary>For `overtime`: the least shortfall that remains, in the windows that the orders have without the overtime.</summary>
    public decimal? Shortfall { get; init; }

    /// <summary>For `overtime`: the least cost at which only that shortfall remains.</summary>
    public decimal? Cost { get; init; }

    /// <summary>For `overtime`: where the plan is still short, largest first.</summary>
    public IReadOnlyList<BottleneckView>? Bottlenecks { get; init; }

    /// <summary>For `overtime`: how many orders are late even alone. No overtime is proposed for the sake of their lead time.</summary>
    public int? LateOrderCount { get; init; }

    /// <summary>The first 100 of those.</summary>
    public IReadOnlyList<LateOrderView>? LateOrders { get; init; }

    /// <summary>For `delay`: the orders that lose their date, in the session's order.</summary>
    public IEnumerable<DelayView>? Delays { get; init; }

    /// <summary>For `delay`: the delays, ready to post to the session. Confirm the new dates with a schedule.</summary>
    public IEnumerable<ChangeRequest>? Changes { get; init; }

    /// <summary>For `overtime`: the `changes` to post to the factory's `/capacity`. Then rebase the session.</summary>
    public IEnumerable<CapacityChangeRequest>? CapacityChanges { get; init; }
}

/// <summary>An order that loses its date.</summary>
/// <param name="OrderId">Its id.</param>
/// <param name="Priority">Its priority, or null.</param>
/// <param name="Due">Its due date, or null.</param>
/// <param name="NewDue">The earliest that it can have. Null if it fits nowhere in the horizon, or there is none.</param>
internal sealed record DelayView(
    [property: Required] string OrderId,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? Priority,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] DateOnly? Due,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] DateOnly? NewDue);
