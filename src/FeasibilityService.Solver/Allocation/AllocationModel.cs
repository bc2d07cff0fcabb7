using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Allocation;

/// <summary>What an allocation minimises.</summary>
public enum Objective
{
    Weight,
    Balance,
}

/// <summary>What a running allocation is doing.</summary>
public enum AllocationStage
{
    Checking,
    Placing,
    Levelling,
    Verifying,
}

/// <summary>Options that the caller has checked for contradictions.</summary>
public sealed record AllocationOptions(
    Objective Objective = Objective.Weight,
    bool UseReserve = false,
    DateOnly? AsOf = null,
    decimal? ReservePenalty = null,
    decimal? LatePenalty = null,
    bool Partial = false);

/// <summary><paramref name="Order"/> is a position in the list of orders; <paramref name="Time"/> is the machine's own.</summary>
public readonly record struct Assignment(int Order, int Operation, int Machine, int Period, decimal Quantity, decimal Time);

/// <summary>What a partial allocation left out of an order's operation, with its standard load.</summary>
public readonly record struct Remainder(int Order, int Operation, decimal Quantity, decimal Load);

public readonly record struct MachineLoad(int Machine, int Period, decimal Time, decimal Capacity);

public sealed record Placement(
    decimal ObjectiveValue, IReadOnlyList<Assignment> Assignments, IReadOnlyList<Remainder> Unplaced, IReadOnlyList<MachineLoad> Machines);

/// <summary><paramref name="Placement"/> is null when the plan does not fit and no partial allocation was asked for.</summary>
public sealed record AllocationResult(Verdict Verdict, Placement? Placement);
