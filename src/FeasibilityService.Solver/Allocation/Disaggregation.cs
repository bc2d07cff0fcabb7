using System.Diagnostics;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Allocation;

/// <summary>Hands each demand's pieces back to its orders, and so leaves floating point behind.</summary>
/// <remarks>
/// <para>Model: a demand's pieces become lots, in decimals. Its orders take from them first come, first served, earliest lot first.</para>
/// <para>
/// Invariant: a demand's lots add up to the load of the orders that it has yet to serve, up to noise, and the last lot takes any rest. So
/// the quantities of an order's operation add up to its own exactly.
/// </para>
/// <para>Cost: O(operations + pieces × log pieces). There are at most as many assignments as operations and pieces together.</para>
/// </remarks>
internal sealed class Disaggregation
{
    // Less load than this is the solver's noise, and takes no time worth reporting.
    private const double Noise = 1e-8;

    // Half the unit in which loads are reported.
    private const double LeastLeftOut = 5e-7;

    private readonly Aggregation _aggregation;
    private readonly Factory _factory;
    private readonly Dictionary<CostedDemand, Stack<Lot>> _lots = [];

    public Disaggregation(Aggregation aggregation)
    {
        _aggregation = aggregation;
        _factory = aggregation.Layout.Factory;
        var pieces = aggregation.ByComponent.Sum(group => group.Demands.Sum(demand => Math.Max(0, demand.Pieces.Count - 1)));
        Assignments = new List<Assignment>(aggregation.Operations.Count + pieces);
        foreach (var operation in aggregation.Operations)
        {
            var order = aggregation.Orders[operation.Order];
            var quantity = order.Remaining(_factory.OperationName(operation.Operation));
            if (operation.Demand is { } demand)
                Serve(operation, demand, quantity);
            else
                ServeTimeless(operation, order, quantity);
        }
    }

    /// <summary>With no times yet: the verifier works those out from the factory.</summary>
    public List<Assignment> Assignments { get; }

    public List<Remainder> Unplaced { get; } = [];

    /// <summary>The standard load that had to be added to what was placed because the plan fits only within rounding.</summary>
    public decimal ForcedLoad { get; private set; }

    /// <summary>In standard load, so that it is noise on the slowest machine too.</summary>
    private static double NoiseOf(CostedDemand demand) => Noise / (demand.Set.Ratios?.Max() ?? 1);

    /// <summary>A round number where the solver's differs from one only by noise.</summary>
    private static decimal Tidy(double load, double noise) =>
        Math.Round((decimal)load, Math.Abs(load - Math.Round(load, 6)) <= noise + (1e-10 * load) ? 6 : 24);

    /// <summary>Enough decimals that rounding a quantity moves less load than the noise.</summary>
    private static int Decimals(decimal loadPerUnit, double noise) =>
        (int)Math.Clamp(1 + Math.Ceiling(Math.Log10((double)loadPerUnit / noise)), 9, 22);

    /// <summary>The demand's pieces as decimals that add up to its load, earliest on top. What is left out lies at the bottom.</summary>
    private Stack<Lot> ToLots(CostedDemand demand, double noise)
    {
        var component = demand.Component;
        var lots = new List<Lot>(demand.Pieces.Count + 1);
        var rest = demand.Load;
        demand.Pieces.Sort(static (a, b) => (b.Period, b.Alternative).CompareTo((a.Period, a.Alternative)));
        foreach (var (alternative, period, amount) in demand.Pieces)
        {
            var load = amount > Math.Min(noise, 1e-6 * (double)demand.Load) ? Tidy(amount, noise) : 0;
            if (load > 0)
                lots.Add(new Lot(component.Machines[demand.Set.Machines[alternative]], period, load));
            rest -= load;
        }

        if (_aggregation.IsShort(component) && (double)rest > LeastLeftOut + (1e-9 * (double)demand.Load))
        {
            lots.Insert(0, new Lot(null, 0, rest));
        }
        else if (lots.Count == 0)
        {
            lots.Add(RoomiestCell(demand.Set.Machines.Select(machine => component.Machines[machine]), demand.Window) with { Load = rest });
            ForcedLoad += rest;
        }
        else if (rest != 0)
        {
            var largest = lots.IndexOf(lots.MaxBy(lot => lot.Load));
            lots[largest] = lots[largest] with { Load = lots[largest].Load + rest };
            ForcedLoad += Math.Max(0, rest);
        }

        return new Stack<Lot>(lots);
    }

    private Lot RoomiestCell(IEnumerable<int> machines, Window window) => machines
        .Where(machine => _factory.Machines[machine].Speed > 0)
        .SelectMany(machine => Enumerable.Range(window.From, window.Length).Select(period => new Lot(machine, period, 0)))
        .OrderByDescending(lot => _factory.Capacity(lot.Machine!.Value, lot.Period))
        .FirstOrDefault();

    /// <summary>An operation that takes no time is in no demand.</summary>
    private void ServeTimeless(in OrderOperation operation, in Order order, decimal quantity)
    {
        if (_aggregation.BestAlternative(order, operation.Operation) is not { } best)
        {
            Unplaced.Add(new Remainder(operation.Order, operation.Operation, quantity, 0));
            return;
        }

        var period = Math.Max(operation.Window.From, RoomiestCell([best.Machine], operation.Window).Period);
        Assignments.Add(new Assignment(operation.Order, operation.Operation, best.Machine, period, quantity, 0));
    }

    private void Serve(in OrderOperation operation, CostedDemand demand, decimal quantity)
    {
        var noise = NoiseOf(demand);
        var lots = _lots.GetValueOrDefault(demand) ?? ToLots(demand, noise);
        var perUnit = operation.LoadPerUnit;

        // Most demands have one order, and need not be remembered.
        if (quantity * perUnit != demand.Load)
            _lots[demand] = lots;
        for (var left = quantity; left > 0;)
        {
            Debug.Assert(lots.Count > 0, "The last lot stays until all are served.");
            var lot = lots.Pop();
            var takesAll = lots.Count == 0 || (double)((left * perUnit) - lot.Load) <= noise;
            var taken = takesAll ? left : Math.Min(left, Math.Round(lot.Load / perUnit, Decimals(perUnit, noise)));
            if (lots.Count == 0 || (takesAll && (double)(lot.Load - (taken * perUnit)) > noise))
                lots.Push(lot with { Load = lot.Load - (taken * perUnit) });

            if (taken > 0 && lot.Machine is { } machine)
                Assignments.Add(new Assignment(operation.Order, operation.Operation, machine, lot.Period, taken, 0));
            else if (taken > 0)
                Unplaced.Add(new Remainder(operation.Order, operation.Operation, taken, taken * perUnit));
            left -= taken;
        }
    }

    /// <summary>Standard load in one cell, or on no machine when it is left out.</summary>
    private readonly record struct Lot(int? Machine, int Period, decimal Load);
}
