using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Allocation;
using Google.OrTools.LinearSolver;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Engine.Tests.Reference;

/// <summary>The textbook linear program: one variable for each order, operation, machine and period. Nothing is aggregated.</summary>
public static class PlainLp
{
    public static double Shortfall(Scenario scenario, IEnumerable<Order> orders, bool? useReserve = null) =>
        Solve(scenario, orders, new AllocationOptions(UseReserve: useReserve ?? scenario.UseReserve), goals: 1)[0];

    public static bool Fits(Scenario scenario, IReadOnlyCollection<Order> orders, bool? useReserve = null) =>
        new Contract(scenario).Late(orders, useReserve).Count == 0 && Shortfall(scenario, orders, useReserve) < 1e-7;

    /// <summary>The optimum of each goal in turn, given those before: load left out, reserve load, and the objective.</summary>
    public static double[] Solve(Scenario scenario, IEnumerable<Order> orders, AllocationOptions options, int goals = 3)
    {
        var contract = new Contract(scenario);
        using var lp = Lp.CreateSolver("GLOP");
        lp.SetSolverSpecificParametersAsString("use_preprocessing:false change_status_to_imprecise:false");
        var (leftOut, reserve, cost) = (new List<(Variable, double)>(), new List<(Variable, double)>(), new List<(Variable, double)>());
        var peak = lp.MakeNumVar(0, 1, "");
        var rows = contract.Cells.ToDictionary(cell => cell, _ => lp.MakeConstraint(double.NegativeInfinity, 0, ""));
        foreach (var (cell, row) in rows)
            row.SetCoefficient(peak, -contract.Capacity(cell));

        var widest = contract.Jobs(
            orders.Select(order => options.LatePenalty is null ? order : order with { Due = null }), options.UseReserve);
        foreach (var (job, last) in contract.Jobs(orders, options.UseReserve).Zip(widest.Select(job => job.To)))
        {
            var demand = lp.MakeConstraint(job.Quantity, job.Quantity, "");
            var unplaced = lp.MakeNumVar(0, job.Standard == 0 && job.Choices.Length > 0 ? 0 : job.Quantity, "");
            demand.SetCoefficient(unplaced, 1);
            leftOut.Add((unplaced, job.Standard));

            // What takes no time still goes to a machine that runs, and to reserve last.
            var choices = job.Standard > 0 ? job.Choices : job.Choices
                .GroupBy(c => (scenario.Machines[c.Machine].Speed == 0, c.Reserve && options.ReservePenalty is null))
                    .MinBy(g => g.Key)?.ToArray() ?? [];
            foreach (var choice in choices)
            {
                for (var period = job.From; period <= last; period++)
                {
                    var x = lp.MakeNumVar(0, job.Quantity, "");
                    demand.SetCoefficient(x, 1);
                    rows[(choice.Machine, period)].SetCoefficient(x, choice.LoadPerUnit);
                    var penalties = (choice.Reserve ? options.ReservePenalty ?? 0 : 0)
                        + (Math.Max(0, period - job.To) * options.LatePenalty ?? 0);
                    cost.Add((x, choice.Weight + (double)penalties));
                    if (choice.Reserve && options.ReservePenalty is null)
                        reserve.Add((x, job.Standard));
                }
            }
        }

        List<(Variable, double)>[] all = [leftOut, reserve, options.Objective == Solver.Allocation.Objective.Balance ? [(peak, 1)] : cost];
        return [.. all.Take(goals).Select(goal => MinimiseAndKeep(lp, goal))];
    }

    /// <summary>Lets each job take from the rows of its cells, and returns the load that is left out.</summary>
    public static List<(Variable, double)> AddJobs(Lp lp, List<Job> jobs, Dictionary<(int Machine, int Period), Constraint> rows) =>
        jobs.ConvertAll(job =>
    {
        var (demand, unplaced) = (lp.MakeConstraint(job.Quantity, job.Quantity, ""), lp.MakeNumVar(0, job.Quantity, ""));
        demand.SetCoefficient(unplaced, 1);
        foreach (var cell in job.Cells)
        {
            var x = lp.MakeNumVar(0, job.Quantity, "");
            demand.SetCoefficient(x, 1);
            rows[cell].SetCoefficient(x, job.Choices.Single(choice => choice.Machine == cell.Machine).LoadPerUnit);
        }

        return (unplaced, job.Standard);
    });

    public static double MinimiseAndKeep(Lp lp, List<(Variable Variable, double Cost)> goal)
    {
        lp.Objective().Clear();
        goal.ForEach(term => lp.Objective().SetCoefficient(term.Variable, term.Cost));
        lp.Objective().SetMinimization();
        Assert.Equal(Lp.ResultStatus.OPTIMAL, lp.Solve());
        var best = lp.Objective().Value();
        var bound = lp.MakeConstraint(double.NegativeInfinity, best + 1e-9, "");
        goal.ForEach(term => bound.SetCoefficient(term.Variable, term.Cost));
        return best;
    }
}
