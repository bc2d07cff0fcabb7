using FeasibilityService.Core.Layouts;

namespace FeasibilityService.Core.Plans;

/// <summary>A bottleneck's load and capacity, in millionths, at the prices of its linear program.</summary>
/// <remarks>
/// For any prices y ≥ 0, shortfall ≥ Σ load × min(1, least y × ratio) − Σ y × capacity, with equality at the optimum. Both sums
/// are computed here from the solver's prices, and have to agree with its own result.
/// </remarks>
internal sealed record PricedBottleneck(long Load, long Capacity, Dictionary<int, double> Prices)
{
    public static PricedBottleneck Solve(
        PricedDemand[] demands, List<int> cells, Component component, IPriceSolver solver, CancellationToken cancellation)
    {
        double CapacityOf(int cell) => component.Capacities[cell] / 1e6;
        var pricing = solver.Price(demands, component.Periods, CapacityOf, cancellation);

        // No ratio is below 1, so no price needs to be above it.
        var prices = cells.ToDictionary(cell => cell, cell => CapacityOf(cell) > 0 ? Math.Clamp(pricing.Prices[cell], 0, 1) : 1);
        var worths = Array.ConvertAll(
            demands, demand => Choices(demand, component).Min(choice => Math.Min(1, prices[choice.Cell] * choice.Ratio)));
        var capacity = cells.Sum(cell => prices[cell] * CapacityOf(cell));
        var load = demands.Zip(worths, (demand, worth) => demand.Load * worth).Sum();
        if (!(Math.Abs(load - capacity - pricing.Shortfall) <= 1e-6 + (1e-7 * cells.Sum(CapacityOf)) + (1e-12 * load)))
        {
            throw new SolverException(
                $"The solver's prices prove a shortfall of {load - capacity}, but its solution has {pricing.Shortfall}.");
        }

        // A closed cell is not in the program. Its price is that of the best use it would have.
        foreach (var cell in cells.Where(cell => CapacityOf(cell) == 0))
            prices[cell] = 0;
        foreach (var (demand, worth) in demands.Zip(worths))
        {
            foreach (var (cell, ratio) in Choices(demand, component).Where(choice => CapacityOf(choice.Cell) == 0))
                prices[cell] = Math.Max(prices[cell], worth / ratio);
        }

        // The network has proved an overload, so it is never rounded away.
        var capacityMicros = (long)Math.Round(capacity * 1e6);
        return new PricedBottleneck(capacityMicros + Math.Max(1, (long)Math.Round((load - capacity) * 1e6)), capacityMicros, prices);
    }

    private static IEnumerable<(int Cell, double Ratio)> Choices(PricedDemand demand, Component component) =>
        demand.Set.Machines.SelectMany((machine, alternative) => Enumerable
            .Range((machine * component.Periods) + demand.Window.From, demand.Window.Length)
            .Select(cell => (cell, demand.Set.Ratio(alternative))));
}
