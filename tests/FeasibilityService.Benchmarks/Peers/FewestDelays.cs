using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using Google.OrTools.LinearSolver;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Benchmarks.Peers;

/// <summary>The fewest orders that have to give up their date, by SCIP, with a variable for each operation, machine and period.</summary>
internal static class FewestDelays
{
    public static int Of(Layout layout, Order[] orders)
    {
        using var mip = Lp.CreateSolver("SCIP");
        var cells = layout.Components.Select(
            c => Array.ConvertAll(c.Capacities, capacity => mip.MakeConstraint(0, (double)capacity.Value, ""))).ToList();
        var loads = new OrderLoads(layout);
        foreach (var order in orders)
        {
            var delayed = mip.MakeBoolVar("");
            mip.Objective().SetCoefficient(delayed, 1);
            foreach (var load in loads.Read(order))
                Add(mip, load, delayed, layout.Components[load.Component].Cells, cells[load.Component]);
            delayed.SetLb(loads.IsLate ? 1 : 0);
        }

        Report.Require(mip.Solve() == Lp.ResultStatus.OPTIMAL, "SCIP found no optimum");
        return (int)Math.Round(mip.Objective().Value());
    }

    private static void Add(Lp mip, Load load, Variable delayed, Cells cells, Constraint[] capacities)
    {
        var whole = mip.MakeConstraint(1, 1, "");
        whole.SetCoefficient(delayed, 1);
        foreach (var (alternative, machine) in load.Set.Machines.Index())
        {
            foreach (var capacity in capacities[cells.Of(machine, load.Window)].Where(capacity => capacity.Ub() > 0))
            {
                var share = mip.MakeNumVar(0, 1, "");
                whole.SetCoefficient(share, 1);
                capacity.SetCoefficient(share, (double)load.Amount.Value * load.Set.Ratio(alternative));
            }
        }
    }
}
