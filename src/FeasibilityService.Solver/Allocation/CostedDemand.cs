using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// All that matters about an operation when placing it, for one unit of standard load: its machines and, by machine, the cost
/// and whether that is a last resort. <paramref name="LateCost"/> is per period.
/// </summary>
internal sealed record Work(MachineSet Set, double[] Costs, bool[] IsLastResort, double LateCost)
{
    public bool Equals(Work? other) =>
        other is not null && Set == other.Set && LateCost == other.LateCost
        && Costs.AsSpan().SequenceEqual(other.Costs) && IsLastResort.AsSpan().SequenceEqual(other.IsLastResort);

    public override int GetHashCode() => Costs.Aggregate(HashCode.Combine(Set, LateCost), HashCode.Combine);
}

/// <summary>Standard load on the machine at position <paramref name="Alternative"/> of a set, in one period.</summary>
internal readonly record struct Piece(int Alternative, int Period, double Load);

/// <summary>All the orders' load of one kind of work in one window. Placing these costs the same for any number of orders.</summary>
internal sealed class CostedDemand(Component component, Work work, Window window, int lastPeriod)
{
    public Component Component => component;

    public Work Work => work;

    public MachineSet Set => work.Set;

    public Window Window => window;

    /// <summary>The last period that it may use at the cost of being late.</summary>
    public int LastPeriod => lastPeriod;

    public bool MayBeLate => lastPeriod > window.To;

    public decimal Load { get; set; }

    public List<Piece> Pieces { get; } = new(1);
}
