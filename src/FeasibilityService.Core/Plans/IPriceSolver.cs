using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>Standard load on one machine set in one window.</summary>
public readonly record struct PricedDemand(MachineSet Set, Window Window, double Load);

/// <summary>
/// The least standard load to leave out, and for each open cell the standard load that one more unit of capacity would place.
/// </summary>
public sealed record Pricing(double Shortfall, IReadOnlyDictionary<int, double> Prices);

/// <summary>The one linear program that the engine needs: how far a bottleneck with rates by machine is short.</summary>
public interface IPriceSolver
{
    /// <exception cref="SolverException">The solver gave up.</exception>
    Pricing Price(IReadOnlyList<PricedDemand> demands, int periods, Func<int, double> capacityOfCell, CancellationToken cancellation);
}
