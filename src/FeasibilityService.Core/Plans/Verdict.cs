using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>Whether a plan fits. A no that was not asked to explain itself has nothing else.</summary>
public sealed record Verdict(bool Feasible, IReadOnlyList<Bottleneck>? Bottlenecks, bool? FeasibleWithReserve = null)
{
    public const int MaxLateOrders = 100;

    public static Verdict Yes { get; } = new(true, []) { LateOrderCount = 0, LateOrders = [] };

    public static Verdict No { get; } = new(false, null);

    /// <summary>How many orders cannot finish in time even alone. They make it a no, whatever the shortfall.</summary>
    public int? LateOrderCount { get; init; }

    /// <summary>The first of those: by index where they have one, then by id.</summary>
    public IReadOnlyList<LateOrder>? LateOrders { get; init; }

    /// <summary>In millionths.</summary>
    public long? Shortfall => Bottlenecks?.Sum(bottleneck => bottleneck.Shortfall);
}

/// <summary>
/// One connected part of the overloaded cells, with load and capacity in millionths. Machines and products are positions
/// in the factory. With rates by machine, load and capacity are weighted by <paramref name="Prices"/>.
/// </summary>
public sealed record Bottleneck(
    IReadOnlyList<MachineSpan> Spans,
    long Load,
    long Capacity,
    IReadOnlyList<int> Products,
    IReadOnlyList<CellPrice>? Prices)
{
    public const int MaxProducts = 100;

    public long Shortfall => Load - Capacity;

    public IEnumerable<int> Machines => Spans.Select(span => span.Machine).Distinct();
}

/// <summary><paramref name="EarliestPeriod"/> is when the order could finish alone, or null if that is beyond the horizon.</summary>
public readonly record struct LateOrder(int? Index, string? Id, int? EarliestPeriod);

public readonly record struct MachineSpan(int Machine, Window Periods);

public readonly record struct CellPrice(int Machine, int Period, double Price);
