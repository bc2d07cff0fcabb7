using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Programs;

/// <summary>
/// All that matters about an operation when placing it, for one unit of standard load: its machines and, by machine, the cost
/// and whether that is reserve. <paramref name="LateCost"/> is per period, or null when it may not be late.
/// </summary>
internal sealed record Work(MachineSet Set, double[] Costs, bool[] Reserve, double? LateCost = null)
{
    public bool Equals(Work? other) =>
        other is not null && ReferenceEquals(Set, other.Set) && LateCost == other.LateCost
        && Costs.AsSpan().SequenceEqual(other.Costs) && Reserve.AsSpan().SequenceEqual(other.Reserve);

    public override int GetHashCode() => Costs.Aggregate(HashCode.Combine(Set, LateCost), HashCode.Combine);
}

/// <summary>Standard load on the machine at position <paramref name="Alternative"/> of a set, in one period.</summary>
internal readonly record struct Piece(int Alternative, int Period, double Load);

/// <summary>All the orders' load of one kind of work in one window. Placing batches costs the same for any number of orders.</summary>
internal sealed class Batch(Work work, Window window)
{
    public Work Work => work;

    public Window Window => window;

    public decimal Load { get; set; }

    public List<Piece> Pieces { get; } = [];

    public double Unplaced => (double)Load - Pieces.Sum(piece => piece.Load);

    public int CellOf(int alternative, int period, int periods) => (work.Set.Machines[alternative] * periods) + period;
}
