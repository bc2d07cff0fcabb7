using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Schedules;

/// <summary>What a schedule minimises.</summary>
public enum ScheduleObjective
{
    /// <summary>The periods late, the most urgent priority first.</summary>
    Lateness,

    /// <summary>The last order's finish. Due dates are ignored.</summary>
    Makespan,
}

/// <summary>What is known about the plan's dates.</summary>
public enum ScheduleOutcome
{
    /// <summary>This schedule keeps every date.</summary>
    OnTime,

    /// <summary>It is proved that no schedule does.</summary>
    Impossible,

    /// <summary>This schedule misses a date, and another might not.</summary>
    Unproven,
}

/// <summary>Why no schedule keeps every date.</summary>
public enum ProofKind
{
    /// <summary>Some machines have more load than capacity.</summary>
    Bottleneck,

    /// <summary>An order would be late even with the factory to itself.</summary>
    LateOrder,

    /// <summary>Every choice of machines and every order of work was ruled out.</summary>
    ExhaustedSearch,
}

/// <summary>What a running scheduler is doing.</summary>
public enum ScheduleStage
{
    Dispatching,
    Improving,
    Verifying,
}

/// <summary>What is asked of the scheduler.</summary>
public sealed record ScheduleOptions(
    ScheduleObjective Objective = ScheduleObjective.Lateness, bool UseReserve = false, DateOnly? AsOf = null)
{
    public const int DefaultMaxOperations = 500_000;

    /// <summary>The budget for improving the first schedule. Zero gives that schedule, from one dispatching pass.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long the check may go on after the budget is used up. Without its answer, the outcome is unproven.</summary>
    public TimeSpan CheckGrace { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>The operations of all orders together. See <see cref="ScheduleSize"/>.</summary>
    public int MaxOperations { get; init; } = DefaultMaxOperations;

    public int MaxThreads { get; init; } = Math.Min(Environment.ProcessorCount, 4);

    /// <summary>While this returns true, the scheduler keeps to one thread. It is asked very often, from any thread.</summary>
    public Func<bool>? RequestsNeedCore { get; init; }
}

/// <summary>A period, and the time since its beginning. Moments compare in that order.</summary>
public readonly record struct Moment(int Period, decimal Offset);

/// <summary>
/// Work on one unit, counted from 1. <paramref name="Order"/> is a position in the list of orders; <paramref name="Operation"/> and
/// <paramref name="Machine"/> are the factory's numbers.
/// </summary>
public readonly record struct ScheduledRun(int Order, int Operation, int Machine, int Unit, decimal Quantity, Moment Start, Moment End);

/// <summary>Both members are null for an order that does not end within the horizon.</summary>
public readonly record struct ScheduledOrder(Moment? Finish, int? PeriodsLate);

/// <summary>The best schedule so far. Its figures are null until there is one, and the finish also while an order does not end.</summary>
public sealed record ScheduleProgress(ScheduleStage Stage, int? LateOrderCount = null, Moment? Finish = null);

/// <summary><paramref name="Verdict"/> names the bottlenecks or the late orders. An exhausted search has none.</summary>
public sealed record ScheduleProof(ProofKind Kind, Verdict? Verdict = null);

/// <summary>
/// A verified schedule. <paramref name="Orders"/> are in the order given, and <paramref name="Runs"/> by machine and start.
/// <paramref name="Finish"/> is the last order's, so it is null if one does not end. Only an impossible plan has a proof.
/// </summary>
public sealed record ScheduleResult(
    ScheduleOutcome Outcome,
    ScheduleProof? Proof,
    int LateOrderCount,
    Moment? Finish,
    IReadOnlyList<ScheduledOrder> Orders,
    IReadOnlyList<ScheduledRun> Runs);
