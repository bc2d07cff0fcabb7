using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Hands each batch's pieces back to its orders, first come first served, and so leaves floating point behind: the quantities
/// of an order's operation add up to the order's exactly.
/// </summary>
internal sealed class Handout
{
    private readonly Demands _demands;
    private readonly Dictionary<Batch, (Stack<Lot> Lots, decimal Noise)> _lots = [];

    public Handout(Demands demands)
    {
        _demands = demands;
        foreach (var (component, batches) in demands.ByComponent)
        {
            foreach (var batch in batches)
                _lots[batch] = (ToLots(component, batch), (decimal)NoiseOf(batch));
        }

        foreach (var (index, order) in demands.Orders.Index().Where(order => order.Item.Quantity > 0))
        {
            var number = demands.Layout.Factory.OperationsOf(order.Product).First;
            foreach (var operation in demands.Layout.OperationsOf(order.Product))
            {
                if (operation.StandardLoad > 0)
                    Serve(index, order, number++, operation);
                else
                    ServeTimeless(index, order, number++);
            }
        }
    }

    /// <summary>With no times yet: the verifier works those out from the factory.</summary>
    public List<Assignment> Assignments { get; } = [];

    public List<Remainder> Unplaced { get; } = [];

    /// <summary>The standard load that had to be added to what was placed because the plan fits only within rounding.</summary>
    public decimal ForcedLoad { get; private set; }

    /// <summary>Less standard load than this is the solver's noise, and takes no time worth reporting on the slowest machine.</summary>
    private static double NoiseOf(Batch batch) => 1e-8 / (batch.Work.Set.Ratios?.Max() ?? 1);

    /// <summary>A round number where the solver's differs from one only by noise.</summary>
    private static decimal Tidy(double load, double noise) =>
        Math.Round((decimal)load, Math.Abs(load - Math.Round(load, 6)) <= noise + (1e-10 * load) ? 6 : 18);

    /// <summary>The batch's pieces as decimals that add up to its load, earliest on top. What is left out lies at the bottom.</summary>
    private Stack<Lot> ToLots(Component component, Batch batch)
    {
        var noise = NoiseOf(batch);
        var lots = batch.Pieces
            .Where(piece => piece.Load > Math.Min(noise, 1e-6 * (double)batch.Load))
            .OrderByDescending(piece => (piece.Period, piece.Alternative))
            .Select(piece => new Lot(component.Machines[batch.Work.Set.Machines[piece.Alternative]], piece.Period, Tidy(piece.Load, noise)))
            .Where(lot => lot.Load > 0)
            .ToList();
        var rest = batch.Load - lots.Sum(lot => lot.Load);
        if (_demands.IsShort(component) && (double)rest > 5e-7 + (1e-9 * (double)batch.Load))
        {
            lots.Insert(0, new Lot(null, 0, rest));
        }
        else if (lots.Count == 0)
        {
            var machines = batch.Work.Set.Machines.Select(machine => component.Machines[machine]);
            lots.Add(RoomiestCell(machines, batch.Window) with { Load = rest });
            ForcedLoad += rest;
        }
        else
        {
            var largest = lots.IndexOf(lots.MaxBy(lot => lot.Load));
            lots[largest] = lots[largest] with { Load = lots[largest].Load + rest };
            ForcedLoad += Math.Max(0, rest);
        }

        return new Stack<Lot>(lots);
    }

    private Lot RoomiestCell(IEnumerable<int> machines, Window window) => machines
        .Where(machine => _demands.Layout.Factory.Machines[machine].Speed > 0)
        .SelectMany(machine => Enumerable.Range(window.From, window.Length).Select(period => new Lot(machine, period, 0)))
        .OrderByDescending(lot => _demands.Layout.Factory.Capacity(lot.Machine!.Value, lot.Period))
        .FirstOrDefault();

    /// <summary>An operation that takes no time is in no batch.</summary>
    private void ServeTimeless(int index, in Order order, int number)
    {
        if (_demands.BestAlternative(number) is not { } best)
        {
            Unplaced.Add(new Remainder(index, number, order.Quantity, 0));
            return;
        }

        var window = _demands.WindowOf(order);
        var period = Math.Max(window.From, RoomiestCell([best.Machine], window).Period);
        Assignments.Add(new Assignment(index, number, best.Machine, period, order.Quantity, 0));
    }

    private void Serve(int index, in Order order, int number, in Operation operation)
    {
        var (lots, noise) = _lots[_demands.BatchOf(number, operation, _demands.WindowOf(order))];
        var rate = operation.StandardLoad;
        for (var left = order.Quantity; left > 0;)
        {
            var lot = lots.Pop();
            var takesAll = lots.Count == 0 || (left * rate) - lot.Load <= noise;
            var quantity = takesAll ? left : Math.Min(left, Math.Round(lot.Load / rate, Decimals(rate, noise)));
            if (lots.Count == 0 || (takesAll && lot.Load - (quantity * rate) > noise))
                lots.Push(lot with { Load = lot.Load - (quantity * rate) });

            if (quantity > 0 && lot.Machine is { } machine)
                Assignments.Add(new Assignment(index, number, machine, lot.Period, quantity, 0));
            else if (quantity > 0)
                Unplaced.Add(new Remainder(index, number, quantity, quantity * rate));
            left -= quantity;
        }
    }

    /// <summary>Enough decimals that rounding a quantity moves less load than the noise.</summary>
    private static int Decimals(decimal rate, decimal noise) =>
        (int)Math.Clamp(1 + Math.Ceiling(Math.Log10((double)rate / (double)noise)), 9, 22);

    /// <summary>Standard load in one cell, or on no machine when it is left out.</summary>
    private readonly record struct Lot(int? Machine, int Period, decimal Load);
}
