namespace FeasibilityService.Engine.Tests.Reference;

/// <summary>Lead times by plain bisection on one axis of time, on which a moment is period × 100 + offset.</summary>
public sealed class NaiveClock(Scenario scenario, Contract contract)
{
    public const double Period = 100;

    private const double Far = 1e6;

    public double End => contract.Periods * Period;

    public static int PeriodOf(double moment) => (int)Math.Floor(moment / Period);

    /// <summary>The first moment at which the condition holds, or one far beyond the horizon.</summary>
    public double First(double from, Func<double, bool> holds) => from < End && holds(End) ? Bisect(from, End, holds) : Far;

    /// <summary>One unit's working time between two moments.</summary>
    public double Worked(int machine, double from, double to) => Enumerable.Range(0, contract.Periods)
        .Sum(p => Math.Max(0, Math.Min((p * Period) + contract.Time(machine, p), to) - Math.Max(p * Period, from)));

    public (int Finish, (int From, int To)[] Windows) Windows(List<Work> work, int release, int due)
    {
        var steps = Enumerable.Range(0, work.Count).GroupBy(i => work[i].Rules.Step).OrderBy(step => step.Key).ToList();
        var (starts, ends, ready) = (new double[work.Count], new double[work.Count], release * Period);
        foreach (var step in steps)
        {
            foreach (var i in step)
            {
                starts[i] = ready;
                ends[i] = work[i].StandardLoad == 0 ? ready : First(ready, end => IsDone(work[i], starts[i], end));
            }

            ready = step.Max(i => ends[i] + (work[i].Rules.Wait * Period));
        }

        var (finish, needed) = (PeriodOf(ready), ((due + 1) * Period) - 1);
        foreach (var step in finish > due ? [] : Enumerable.Reverse(steps))
        {
            foreach (var i in step)
                ends[i] = needed - (work[i].Rules.Wait * Period);
            needed = step.Min(i => work[i].StandardLoad == 0 ? ends[i] : Bisect(ends[i], 0, start => IsDone(work[i], start, ends[i])));
        }

        return (finish, [.. work.Select((operation, i) => WindowOf(operation, starts[i], ends[i]))]);
    }

    private static double Bisect(double fails, double holds, Func<double, bool> test)
    {
        for (var i = 0; i < 48; i++)
            (fails, holds) = test((fails + holds) / 2) ? (fails, (fails + holds) / 2) : ((fails + holds) / 2, holds);
        return holds;
    }

    private (int, int) WindowOf(Work work, double start, double end)
    {
        var last = contract.Periods - 1;
        if (work.StandardLoad == 0)
            return (Math.Min(PeriodOf(start), last), Math.Min(PeriodOf(end), last));

        var working = Enumerable.Range(0, contract.Periods)
            .Where(p => Running(work).Any(row => Worked(row.Machine, Math.Max(start, p * Period), Math.Min(end, (p + 1) * Period)) > 1e-6))
            .DefaultIfEmpty(last)
            .ToList();
        return (working[0], end >= End ? last : working[^1]);
    }

    private IEnumerable<Row> Running(Work work) => work.Rows.Where(row => scenario.Machines[row.Machine].Speed > 0);

    private bool IsDone(Work work, double start, double end)
    {
        double Load(Row row) => Worked(row.Machine, start, end) * (double)scenario.Machines[row.Machine].Speed;
        double Pieces(Row row) => scenario.Machines[row.Machine].Units * Math.Max(0, Load(row) - row.Setup) / row.LoadPerUnit;

        return work.Rules.MaySplit && work.Rows.All(row => row.LoadPerUnit > 0)
            ? Running(work).Sum(Pieces) >= work.Rounded - 1e-9
            : Running(work).Any(row => Load(row) >= work.LoadOn(row) - 1e-9);
    }
}
