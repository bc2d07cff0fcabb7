namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// An order's operations, from <paramref name="First"/> up to but excluding <paramref name="End"/>, and its terms.
/// <paramref name="Level"/> is the rank of its priority, from 0. It cannot finish before the moment <paramref name="Earliest"/>,
/// and if that is <see cref="Clock.Never"/> it has no operations.
/// </summary>
internal readonly record struct ShopOrder(int First, int End, long Release, int DuePeriod, int Level, long Earliest);

/// <summary>
/// A schedule without times. Each unit does its runs in the order of the list, as early as it can, and every run comes after those
/// of its order's lower steps. Immutable, and shared between threads.
/// </summary>
internal sealed record Solution(Run[] Runs, Cost Cost);

/// <summary>The problem in dense arrays. Operations are sorted by order, then step. Immutable, and shared between threads.</summary>
internal sealed record Shop(Clock Clock, ShopOrder[] Orders, Operation[] Operations, int UnitCount, int LevelCount, bool IsMakespan)
{
    /// <summary>Splitting stops when it has added this many runs, which bounds memory.</summary>
    public const int MaxExtraRuns = 200_000;

    public Option OptionOf(in Run run) => Operations[run.Operation].Options[run.Option];

    /// <summary>The finish that the search aims at: the end of the due period, or of the first in which the order can finish.</summary>
    public long TargetOf(int order)
    {
        var earliest = Clock.PeriodOf(Orders[order].Earliest);
        if (earliest == Clock.Periods)
            return Clock.Never;
        return Clock.LastMomentOf(IsMakespan ? Clock.Periods - 1 : Math.Max(earliest, Orders[order].DuePeriod));
    }

    /// <summary>Joins the runs of an operation that follow each other on a unit. That saves setups, and delays nothing.</summary>
    public Run[] Join(IEnumerable<Run> runs)
    {
        var joined = new List<Run>(Operations.Length);
        var lastOnUnit = new int[UnitCount];
        Array.Fill(lastOnUnit, -1);
        foreach (var run in runs)
        {
            var last = run.Unit == Option.NoUnit ? -1 : lastOnUnit[run.Unit];
            if (last >= 0 && joined[last].Operation == run.Operation)
            {
                joined[last] = run with { Quantity = joined[last].Quantity + run.Quantity };
                continue;
            }

            if (run.Unit != Option.NoUnit)
                lastOnUnit[run.Unit] = joined.Count;
            joined.Add(run);
        }

        return [.. joined];
    }
}
