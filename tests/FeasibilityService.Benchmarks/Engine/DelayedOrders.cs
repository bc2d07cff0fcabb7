using FeasibilityService.Benchmarks.Peers;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Plans;
using FeasibilityService.Solver.Repairs;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>
/// How many orders a repair delays, beside the fewest possible, and beside taking orders by due date until one does not fit.
/// </summary>
internal static class DelayedOrders
{
    private const int SmallPlants = 12;

    public static void Run(Report report)
    {
        foreach (var isShop in new[] { false, true })
        {
            var kind = isShop ? ", with steps and setups" : string.Empty;
            var small = Enumerable.Range(101, SmallPlants)
                .Select(seed => new OrdinaryPlant(12, 19, 30, 70, Load: 1.1 + (seed % 3 * 0.15)) { Seed = seed })
                .Select(plant => plant with { CentreSize = 3, IsShop = isShop });
            Count(report, $"{SmallPlants} plants of 12 machines and 70 orders at loads 1.1 to 1.4{kind}", [.. small], exactly: true);
            Count(report, $"The ordinary plant at load 1.1{kind}", [new OrdinaryPlant(Load: 1.1) { IsShop = isShop }], exactly: false);
        }
    }

    private static void Count(Report report, string name, OrdinaryPlant[] plants, bool exactly)
    {
        var (repaired, stacked, fewest) = (0, 0, 0);
        foreach (var (plant, orders) in plants.Select(plant => plant.Build()))
        {
            var plan = new Plan(Layout.Of(plant.Factory));
            var delays = DelayRepair.Propose(plant.Factory, orders, useReserve: false, asOf: null, default).Count;
            var least = exactly ? FewestDelays.Of(plan.Layout, orders) : 0;
            Report.Require(delays >= least, "a repair delays fewer orders than SCIP says is possible");
            (repaired, fewest) = (repaired + delays, fewest + least);
            stacked += orders.OrderBy(order => order.Due).Count(order => !plan.TryAdd(order));
        }

        report.Row(
            "Orders delayed in | By a repair | Fewest possible (SCIP) | By stacking",
            $"{name} | {repaired} | {(exactly ? fewest : "")} | {stacked}");
    }
}
