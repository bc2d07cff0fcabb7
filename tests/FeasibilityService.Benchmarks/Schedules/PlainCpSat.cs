using Google.OrTools.Sat;

namespace FeasibilityService.Benchmarks.Schedules;

/// <summary>
/// The textbook model of a flexible job shop: an interval for each step, an optional one for each of its ways, and no overlap on a
/// machine. All machines share a calendar, so it works in working time and needs no pauses.
/// </summary>
internal static class PlainCpSat
{
    /// <summary>When each job ends, for the least makespan or, with due days, the least tardiness. Null if no schedule is found.</summary>
    public static long[]? Solve(JobShop shop, TimeSpan limit, int workers)
    {
        var model = new CpModel();
        var horizon = shop.Jobs.Sum(job => job.Sum(step => (long)step.Max(way => way.Time)));
        var onMachine = Enumerable.Range(0, shop.MachineCount).Select(_ => new List<IntervalVar>()).ToArray();
        var ends = new List<IntVar>();
        foreach (var job in shop.Jobs)
        {
            var previous = model.NewConstant(0);
            foreach (var step in job)
            {
                var start = model.NewIntVar(0, horizon, "");
                var end = model.NewIntVar(0, horizon, "");
                var time = model.NewIntVar(step.Min(way => way.Time), step.Max(way => way.Time), "");
                model.NewIntervalVar(start, time, end, "");
                model.Add(start >= previous);
                BoolVar[] chosen = [.. step.Select(_ => model.NewBoolVar(""))];
                model.AddExactlyOne(chosen);
                foreach (var (way, isChosen) in step.Zip(chosen))
                {
                    model.Add(time == way.Time).OnlyEnforceIf(isChosen);
                    onMachine[way.Machine].Add(model.NewOptionalIntervalVar(start, way.Time, end, isChosen, ""));
                }

                previous = end;
            }

            ends.Add(previous);
        }

        Array.ForEach(onMachine, intervals => model.AddNoOverlap(intervals));
        IntVar MaxOf(IEnumerable<LinearExpr> values)
        {
            var max = model.NewIntVar(0, horizon, "");
            model.AddMaxEquality(max, values);
            return max;
        }

        IntVar Tardiness(IntVar end, int due) => MaxOf([end - JobShop.MinutesThrough(due), LinearExpr.Constant(0)]);
        model.Minimize(shop.DueDays is { } dues ? LinearExpr.Sum(ends.Zip(dues, Tardiness).ToList()) : MaxOf(ends));

        using var solver = new CpSolver();
        solver.StringParameters = FormattableString.Invariant($"num_workers:{workers} max_time_in_seconds:{limit.TotalSeconds}");
        return solver.Solve(model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? [.. ends.Select(end => solver.Value(end))] : null;
    }
}
