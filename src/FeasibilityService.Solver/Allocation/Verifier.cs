using System.Runtime.InteropServices;
using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Checks an allocation against the orders and the factory's own definition, in decimals, and works out its times and its
/// objective on the way. Nothing that the solver computed is trusted.
/// </summary>
internal sealed class Verifier(Layout layout, IReadOnlyList<Order> orders, AllocationOptions options)
{
    private const decimal Millionth = 0.000001m;
    private const decimal Relative = 1e-7m;

    private readonly Factory _factory = layout.Factory;
    private readonly int _firstPeriod = layout.Factory.FirstPeriod(options.AsOf);
    private readonly OrderLoads _orderLoads = new(layout, layout.Factory.FirstPeriod(options.AsOf));
    private readonly List<Alternative> _alternatives = [];
    private readonly Cells _cells = new(layout.Factory.Machines.Count, layout.Factory.Periods);
    private readonly decimal[] _loads = new decimal[layout.Factory.Machines.Count * layout.Factory.Periods];
    private decimal _cost;
    private double _highestRatio = 1;

    /// <summary>Both lists are sorted by order and operation.</summary>
    public Placement Verify(List<Assignment> assignments, List<Remainder> unplaced, decimal forcedLoad, Verdict verdict)
    {
        CheckOrders(CollectionsMarshal.AsSpan(assignments), CollectionsMarshal.AsSpan(unplaced));

        // The engine may overlook a millionth for each demand and each cell, and the allocation has to put that somewhere.
        var rounding = (Millionth * (assignments.Count + unplaced.Count + _loads.Length)) + (Relative * _loads.Sum());
        var leftOut = unplaced.Sum(remainder => remainder.Load);
        var shortfall = ExactLoad.FromMicros(verdict.Shortfall!.Value);
        Require(
            Math.Abs(leftOut + forcedLoad - shortfall) <= rounding + (Relative * shortfall),
            $"it leaves out {leftOut + forcedLoad}, and the shortfall is {shortfall}");

        var machines = CheckCapacities(allowance: Millionth + (forcedLoad * (decimal)Math.Min(1e12, _highestRatio)));
        var objective = options.Objective == Objective.Weight
            ? _cost
            : machines.Where(cell => _factory.Capacity(cell.Machine, cell.Period) > 0)
                .Select(cell => cell.Time / cell.Capacity)
                .DefaultIfEmpty()
                .Max();
        return new Placement(objective, assignments, unplaced, machines);
    }

    private static void Require(bool condition, FormattableString fault)
    {
        if (!condition)
            throw Failure(fault);
    }

    private static SolverException Failure(FormattableString fault) =>
        new($"The allocation failed verification: {FormattableString.Invariant(fault)}.");

    private void CheckOrders(Span<Assignment> assignments, Span<Remainder> unplaced)
    {
        foreach (var (index, order) in orders.Index())
        {
            foreach (ref readonly var load in _orderLoads.Read(order))
            {
                _factory.GetAlternatives(order, load.Operation, layout.UsesReserve, _alternatives);
                _highestRatio = Math.Max(_highestRatio, load.Set.Ratios?.Max() ?? 1);
                var quantity = order.Remaining(_factory.OperationName(load.Operation));
                var own = (index, load.Operation);
                var left = quantity;
                for (; assignments is [var next, ..] && (next.Order, next.Operation) == own; assignments = assignments[1..])
                {
                    assignments[0] = next with { Time = Book(next, quantity, load.Window) };
                    left -= next.Quantity;
                }

                for (; unplaced is [var next, ..] && (next.Order, next.Operation) == own; unplaced = unplaced[1..])
                    left -= next.Quantity;
                if (left != 0)
                    throw Failure($"the quantities of order {index} differ from it by {left}");
            }
        }

        Require(assignments.IsEmpty && unplaced.IsEmpty, $"it has quantities that belong to no order");
    }

    /// <summary>Adds the assignment, which is part of this quantity, to its cell and to the cost, and returns its time.</summary>
    private decimal Book(Assignment assignment, decimal quantity, Window window)
    {
        var late = Math.Max(0, assignment.Period - window.To);
        var position = _alternatives.FindIndex(alternative => alternative.Machine == assignment.Machine);
        if (assignment.Quantity <= 0 || assignment.Period < window.From || (late > 0 && options.LatePenalty is null) || position < 0)
            throw Failure($"order {assignment.Order} is on a machine or in a period that it cannot use");

        // A share of the operation takes that share of its setup, and of what fills its last batch.
        var alternative = _alternatives[position];
        var overhead = alternative.LoadOf(_factory.RulesOf(assignment.Operation).Rounded(quantity) - quantity);
        var load = (assignment.Quantity * alternative.LoadPerUnit) + (overhead == 0 ? 0 : assignment.Quantity / quantity * overhead);
        _loads[_cells.Of(assignment.Machine, assignment.Period)] += load;
        var penalties = (alternative.Reserve ? options.ReservePenalty ?? 0 : 0) + (late * (options.LatePenalty ?? 0));
        _cost += assignment.Quantity * (alternative.Weight + penalties);
        return TimeFor(assignment.Machine, load);
    }

    private decimal TimeFor(int machine, decimal load) => _factory.Machines[machine].Speed is var speed and > 0 ? load / speed : 0;

    private List<MachineLoad> CheckCapacities(decimal allowance)
    {
        var machines = new List<MachineLoad>();
        foreach (var (machine, definition) in _factory.Machines.Index().Where(machine => options.UseReserve || !machine.Item.Reserve))
        {
            for (var period = _firstPeriod; period < _factory.Periods; period++)
            {
                var load = _loads[_cells.Of(machine, period)];
                var capacity = _factory.Capacity(machine, period);
                if (load > (capacity * (1 + Relative)) + allowance)
                    throw Failure($"machine '{definition.Id}' has a load of {load} and a capacity of {capacity}");
                machines.Add(new MachineLoad(machine, period, TimeFor(machine, load), _factory.Time(machine, period) * definition.Units));
            }
        }

        return machines;
    }
}
