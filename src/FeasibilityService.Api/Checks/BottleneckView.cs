using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Api.Checks;

/// <summary>Machines that together have more load than capacity, counting only load that can go nowhere else.</summary>
/// <param name="Machines">In the factory's order. Empty for operations that have only reserve routings.</param>
/// <param name="Load">The standard load confined to them.</param>
/// <param name="Capacity">Their capacity × speed.</param>
/// <param name="Shortfall">Load less capacity.</param>
/// <param name="Products">The products behind the load, most first, up to 100.</param>
/// <param name="Spans">With a horizon: when each machine is part of it.</param>
/// <param name="Prices">With rates that depend on the machine: what time on each machine counts for in `load` and `capacity`.</param>
internal sealed record BottleneckView(
    [property: Required] IReadOnlyList<string> Machines,
    [property: Required] decimal Load,
    [property: Required] decimal Capacity,
    [property: Required] decimal Shortfall,
    [property: Required] IReadOnlyList<string> Products,
    IReadOnlyList<SpanView>? Spans,
    IReadOnlyList<PriceView>? Prices);

/// <summary>Consecutive periods of one machine.</summary>
/// <param name="Machine">The machine's id.</param>
/// <param name="From">The first period's first day.</param>
/// <param name="To">The last period's last day.</param>
internal sealed record SpanView([property: Required] string Machine, [property: Required] DateOnly From, [property: Required] DateOnly To);

/// <summary>What more capacity would be worth.</summary>
/// <param name="Machine">The machine's id.</param>
/// <param name="Period">With a horizon: the period's first day.</param>
/// <param name="Price">The standard load that one more unit of capacity × speed would place.</param>
internal sealed record PriceView([property: Required] string Machine, DateOnly? Period, [property: Required] double Price);

/// <summary>An order that cannot finish by its due date, even with the factory to itself.</summary>
/// <param name="OrderIndex">Its position from 0, if it is among the request's `orders` or `lines`.</param>
/// <param name="OrderId">Its id, if it has one.</param>
/// <param name="EarliestDate">The last day of the period in which it could finish alone. Null beyond the horizon, or without one.</param>
internal sealed record LateOrderView(
    int? OrderIndex, string? OrderId, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] DateOnly? EarliestDate);

/// <summary>A verdict in the client's ids, dates and decimals.</summary>
internal static class VerdictViews
{
    public static decimal? ShortfallView(this Verdict verdict) => verdict.Shortfall is { } micros ? Load(micros) : null;

    public static IReadOnlyList<BottleneckView>? BottleneckViews(this Verdict verdict, Factory factory) =>
        verdict.Feasible ? [] : verdict.Bottlenecks?.Select(bottleneck => View(bottleneck, factory)).ToArray();

    public static IReadOnlyList<LateOrderView>? LateOrderViews(this Verdict verdict, Factory factory) =>
        verdict.Feasible ? [] : verdict.LateOrders?.Select(order => View(order, factory)).ToArray();

    private static LateOrderView View(LateOrder order, Factory factory) =>
        new(order.Index, order.Id, order.EarliestPeriod is { } period ? factory.Horizon?.LastDay(period) : null);

    private static BottleneckView View(Bottleneck bottleneck, Factory factory) => new(
        [.. bottleneck.Machines.Select(machine => factory.Machines[machine].Id)],
        Load(bottleneck.Load),
        Load(bottleneck.Capacity),
        Load(bottleneck.Shortfall),
        [.. bottleneck.Products.Select(product => factory.Products[product])],
        factory.Horizon is null ? null : [.. bottleneck.Spans.Select(span => View(span, factory))],
        bottleneck.Prices?.Select(price => View(price, factory)).ToArray());

    private static SpanView View(MachineSpan span, Factory factory) =>
        new(factory.Machines[span.Machine].Id, factory.Horizon!.FirstDay(span.Periods.From), factory.Horizon.LastDay(span.Periods.To));

    private static PriceView View(CellPrice price, Factory factory) =>
        new(factory.Machines[price.Machine].Id, factory.Horizon?.FirstDay(price.Period), price.Price);

    private static decimal Load(long micros) => ExactLoad.FromMicros(micros).Trimmed();
}
