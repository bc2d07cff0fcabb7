namespace FeasibilityService.Solver.Schedules;

/// <summary>A run in the graph. Times are its unit's working time, unless they are called moments.</summary>
internal struct Node
{
    public const int None = -1;

    public Calendar Calendar;
    public long Duration;
    public long Wait;

    /// <summary>When its order's lower steps allow it to start.</summary>
    public long Ready;
    public long End;

    /// <summary>Its end and its wait.</summary>
    public long FinishMoment;

    /// <summary>When it has to end for its order's higher steps, or for its order's deadline.</summary>
    public long Due;
    public long LatestStart;
    public long LatestStartMoment;

    public int Order;

    // Its neighbours on the unit, and its place in the topological order.
    public int Previous;
    public int Next;
    public int Position;

    // Nodes are numbered by order and step, so these four bound the runs of the step before, of its own, and of the step after.
    public int StepBefore;
    public int OwnStep;
    public int StepAfter;
    public int StepAfterEnd;

    public readonly long Start => End - Duration;

    /// <summary>By how much the worst path through this run misses its deadline. Negative for slack.</summary>
    public readonly long Excess => Start - LatestStart;
}
