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
    private readonly Dictionary<int, Dictionary<int, Alternative>> _alternatives = [];
    private readonly decimal[] _loads = new decimal[layout.Factory.Machines.Count * layout.Factory.Periods];
    private decimal _cost;
    private decimal _highestRatio = 1;

    public Placement Verify(Handout handout, Verdict verdict) => Verify(handout.Assignments, handout.Unplaced, handout.ForcedLoad, verdict);

    /// <summary>Both lists are sorted by order and operation.</summary>
    public Placement Verify(List<Assignment> assignments, List<Remainder> unplaced, decimal forcedLoad, Verdict verdict)
    {
        foreach (ref var assignment in CollectionsMarshal.AsSpan(assignments))
            assignment = assignment with { Time = Book(assignment) };
        CheckQuantities(assignments, unplaced);

        // The engine may overlook a millionth for each demand and each cell, and the allocation has to put that somewhere.
        var rounding = (Millionth * (assignments.Count + unplaced.Count + _loads.Length)) + (Relative * _loads.Sum());
        var leftOut = unplaced.Sum(remainder => remainder.Load);
        var shortfall = ExactLoad.FromMicros(verdict.Shortfall!.Value);
        Require(
            Math.Abs(leftOut + forcedLoad - shortfall) <= rounding + (Relative * shortfall),
            $"it leaves out {leftOut + forcedLoad}, and the shortfall is {shortfall}");

        var machines = CheckCapacities(allowance: Millionth + (forcedLoad * _highestRatio));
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

    /// <summary>Adds the assignment to its cell and to the cost, and returns its time.</summary>
    private decimal Book(in Assignment assignment)
    {
        var order = orders[assignment.Order];
        var window = _factory.WindowOf(order, _firstPeriod);
        var late = Math.Max(0, assignment.Period - window.To);
        if (assignment.Quantity <= 0 || assignment.Period < window.From || (late > 0 && options.LatePenalty is null)
            || !AlternativesOf(assignment.Operation).TryGetValue(assignment.Machine, out var alternative))
        {
            throw Failure($"order {assignment.Order} is on a machine or in a period that it cannot use");
        }

        var load = assignment.Quantity * alternative.LoadPerUnit;
        _loads[(assignment.Machine * _factory.Periods) + assignment.Period] += load;
        var penalties = (alternative.Reserve ? options.ReservePenalty ?? 0 : 0) + (late * (options.LatePenalty ?? 0));
        _cost += assignment.Quantity * (alternative.Weight + penalties);
        return TimeFor(assignment.Machine, load);
    }

    private decimal TimeFor(int machine, decimal load) => _factory.Machines[machine].Speed is var speed and > 0 ? load / speed : 0;

    private Dictionary<int, Alternative> AlternativesOf(int operation)
    {
        if (_alternatives.TryGetValue(operation, out var known))
            return known;

        var list = new List<Alternative>();
        _factory.GetAlternatives(operation, layout.UsesReserve, list);
        if (list.Count > 0 && list.Min(a => a.LoadPerUnit) is var least and > 0)
            _highestRatio = Math.Max(_highestRatio, (decimal)Math.Min(1e9, (double)list.Max(a => a.LoadPerUnit) / (double)least));
        return _alternatives[operation] = list.ToDictionary(alternative => alternative.Machine);
    }

    private void CheckQuantities(List<Assignment> assignments, List<Remainder> unplaced)
    {
        var (a, u) = (0, 0);
        foreach (var (index, order) in orders.Index())
        {
            var (first, end) = _factory.OperationsOf(order.Product);
            for (var operation = first; operation < end; operation++)
            {
                var left = order.Quantity;
                for (; a < assignments.Count && (assignments[a].Order, assignments[a].Operation) == (index, operation); a++)
                    left -= assignments[a].Quantity;
                for (; u < unplaced.Count && (unplaced[u].Order, unplaced[u].Operation) == (index, operation); u++)
                    left -= unplaced[u].Quantity;
                if (left != 0)
                    throw Failure($"the quantities of order {index} differ from it by {left}");
            }
        }

        Require(a == assignments.Count && u == unplaced.Count, $"it has quantities that belong to no order");
    }

    private List<MachineLoad> CheckCapacities(decimal allowance)
    {
        var machines = new List<MachineLoad>();
        foreach (var (machine, definition) in _factory.Machines.Index().Where(machine => options.UseReserve || !machine.Item.Reserve))
        {
            for (var period = _firstPeriod; period < _factory.Periods; period++)
            {
                var (load, capacity) = (_loads[(machine * _factory.Periods) + period], _factory.Capacity(machine, period));
                if (load > (capacity * (1 + Relative)) + allowance)
                    throw Failure($"machine '{definition.Id}' has a load of {load} and a capacity of {capacity}");
                machines.Add(new MachineLoad(machine, period, TimeFor(machine, load), _factory.Time(machine, period)));
            }
        }

        return machines;
    }
}
