using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Allocation;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>
/// A whole allocation, with its check, hand-out and verification, beside the LP of section 4.2 with a row for each order.
/// </summary>
internal static class AllocationSpeed
{
    public static void Run(Report report)
    {
        var shape = Plants.RandomSets(136, 100, products: 1000).WithWeights();
        var orders = shape.RandomOrders(100_000);
        var plant = shape.LoadedTo(0.4, orders);

        var placement = default(Placement);
        var ours = Report.Median(Enumerable.Range(0, 5).Select(_ =>
            Report.Seconds(
                () => placement = new Allocator().Allocate(plant.Factory, orders, new AllocationOptions(), null, default).Placement)));
        var (theirs, objective) = new[]
        {
            "use_preprocessing:false use_dual_simplex:true",
            "use_dual_simplex:true",
        }.Min(settings => PerOrder(plant, orders, settings));

        Report.Require(Math.Abs((double)placement.ObjectiveValue - objective) <= 1e-7 * objective, "the two allocations cost differently");
        report.AtLeast(
            10, theirs / ours, "Allocation of 100,000 orders", Report.Time(ours), "an LP row per order, in GLOP", Report.Time(theirs));
    }

    private static (double Seconds, double Objective) PerOrder(Plant plant, Order[] orders, string settings)
    {
        var routings = plant.Routings.ToLookup(routing => routing.Product);
        using var lp = Lp.CreateSolver("GLOP");
        lp.SetSolverSpecificParametersAsString(settings);
        var seconds = Report.Seconds(() =>
        {
            var objective = lp.Objective();
            var machines = Array.ConvertAll(
                plant.Machines, machine => lp.MakeConstraint(double.NegativeInfinity, (double)machine.Capacity, ""));
            foreach (var order in orders)
            {
                var row = lp.MakeConstraint((double)order.Quantity, (double)order.Quantity, "");
                foreach (var routing in routings[plant.Factory.Products[order.Product]])
                {
                    var placed = lp.MakeNumVar(0, double.PositiveInfinity, "");
                    row.SetCoefficient(placed, 1);
                    machines[routing.Machines[0]].SetCoefficient(placed, 1);
                    objective.SetCoefficient(placed, (double)routing.Weight);
                }
            }

            Report.Require(lp.Solve() == Lp.ResultStatus.OPTIMAL, "the LP per order has no optimum");
        });
        return (seconds, lp.Objective().Value());
    }
}
