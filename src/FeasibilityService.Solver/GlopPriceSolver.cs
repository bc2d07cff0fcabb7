using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Plans;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver;

/// <summary>Prices a bottleneck with GLOP. Stateless, so one serves all plans.</summary>
public sealed class GlopPriceSolver(int mostVariables = int.MaxValue) : IPriceSolver
{
    public Pricing Price(IReadOnlyList<PricedDemand> demands, int periods, Func<int, double> capacityOfCell, CancellationToken cancellation)
    {
        var works = demands.Select(demand => demand.Set).Distinct().ToDictionary(set => set, Work.Plain);
        Batch[] batches = [.. demands.Select(demand => new Batch(works[demand.Set], demand.Window) { Load = (decimal)demand.Load })];
        using var program = new PlacementProgram(batches, periods, capacityOfCell, mayLeaveOut: true, balance: false, mostVariables);
        return program.MinimiseShortfall(cancellation)
            ? new Pricing(program.Shortfall, program.Prices)
            : throw new SolverException("The LP solver found no solution, though leaving everything out is one.");
    }

    /// <summary>Solves a tiny program, to show that the native library loads and runs.</summary>
    public bool IsWorking() =>
        Math.Abs(Price([new PricedDemand(new MachineSet([0], [2]), default, 3)], 1, _ => 4, CancellationToken.None).Shortfall - 1) < 1e-9;
}
