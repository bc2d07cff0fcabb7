using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>Whether a plan fits. <paramref name="Bottlenecks"/> is null for a no that was not asked to explain itself.</summary>
public sealed record Verdict(bool Feasible, IReadOnlyList<Bottleneck>? Bottlenecks, bool? FeasibleWithReserve = null)
{
    public static Verdict Yes { get; } = new(true, []);

    public static Verdict No { get; } = new(false, null);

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
    public const int MostProducts = 100;

    public long Shortfall => Load - Capacity;

    public IEnumerable<int> Machines => Spans.Select(span => span.Machine).Distinct();
}

public readonly record struct MachineSpan(int Machine, Window Periods);

public readonly record struct CellPrice(int Machine, int Period, double Price);
