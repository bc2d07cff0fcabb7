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
        string[] settings = ["use_preprocessing:false", "use_preprocessing:true", "use_preprocessing:true use_dual_simplex:true"];
        var (theirs, objective) = settings
            .Select(setting => PerOrder(plant, orders, setting))
            .MinBy(run => (run.Objective is null, run.Seconds));
        if (objective is null)
        {
            // Its time is then only a lower bound, and the two are compared on fewer orders.
            placement = new Allocator()
                .Allocate(shape.LoadedTo(0.4, orders[..5000]).Factory, orders[..5000], new(), null, default).Placement;
        }

        var optimum = objective ?? PerOrder(shape.LoadedTo(0.4, orders[..5000]), orders[..5000], settings[0]).Objective.Value;
        Report.Require(Math.Abs((double)placement.ObjectiveValue - optimum) <= 1e-7 * optimum, "the two allocations cost differently");
        var peer = objective is null ? $"unfinished after {Report.Time(theirs)}" : Report.Time(theirs);
        report.AtLeast(10, theirs / ours, "Allocation of 100,000 orders", Report.Time(ours), "an LP row per order, in GLOP", peer);
    }

    private static (double Seconds, double? Objective) PerOrder(Plant plant, Order[] orders, string settings)
    {
        var routings = plant.Routings.ToLookup(routing => routing.Product);
        using var lp = Lp.CreateSolver("GLOP");
        lp.SetSolverSpecificParametersAsString(settings);
        lp.SetTimeLimit(20_000);
        var solved = false;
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

            solved = lp.Solve() == Lp.ResultStatus.OPTIMAL;
        });
        return (seconds, solved ? lp.Objective().Value() : null);
    }
}
