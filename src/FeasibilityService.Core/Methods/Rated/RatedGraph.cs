using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// Demands, cells and the standard load placed between them, where a unit takes a ratio of capacity that depends on the machine.
/// All the floating-point care of moving load is here.
/// </summary>
internal sealed class RatedGraph(double[] capacities, int periods)
{
    // Rounding must not refuse a plan that fits exactly. The margin is on capacities, so small orders cannot each claim it anew.
    private const double Margin = 1 + 1e-11;
    private const double Dust = 1e-14;

    private Demand[] _demands = new Demand[4];

    public double[] Capacities { get; private set; } = capacities;

    public double[] Slacks { get; } = Array.ConvertAll(capacities, capacity => capacity * Margin);

    public Pieces<double> Pieces { get; } = new(capacities.Length);

    public ref Demand this[int demand] => ref _demands[demand];

    public void AddDemand(int demand, MachineSet set, Window window)
    {
        Growth.Ensure(ref _demands, demand);
        _demands[demand] = new Demand { Set = set, Window = window };
        Pieces.AddDemand(demand);
    }

    public void Widen(double[] wider)
    {
        for (var cell = 0; cell < wider.Length; cell++)
            Slacks[cell] += (wider[cell] - Capacities[cell]) * Margin;
        Capacities = wider;
    }

    /// <summary>
    /// Takes away what the demand has beyond its load: first its excess, then placed load. Says whether that freed capacity.
    /// </summary>
    public bool Shed(int demand)
    {
        // Measured against the load itself, so that rounding does not build up over a session's life.
        ref var target = ref _demands[demand];
        var surplus = -target.Load;
        for (var piece = Pieces.FirstOfDemand(demand); piece != 0; piece = Pieces[piece].NextOfDemand)
            surplus += Pieces[piece].Amount;
        if (Math.Abs(surplus) <= Dust * target.Load)
            surplus = 0;

        target.Excess = Math.Max(0, -surplus);
        Withdraw(demand, target.Load == 0 ? double.MaxValue : surplus);
        return surplus > 0;
    }

    public void Unplace(int demand)
    {
        Withdraw(demand, double.MaxValue);
        _demands[demand].Excess = _demands[demand].Load;
    }

    /// <summary>Puts the demand's excess into free capacity on these of its machines, in turn. Says whether all of it went.</summary>
    public bool FirstFit(int demand, int[] alternatives)
    {
        ref var target = ref _demands[demand];
        foreach (var alternative in alternatives)
        {
            var offset = target.Set.Machines[alternative] * periods;
            for (var cell = offset + target.Window.From; cell <= offset + target.Window.To && target.Excess > 0; cell++)
            {
                var taken = Math.Min(target.Excess, Slacks[cell] / target.Set.Ratio(alternative));
                if (taken > 0)
                {
                    Occupy(demand, cell, alternative, taken);
                    target.Excess -= taken;
                }
            }
        }

        return target.Excess == 0;
    }

    /// <summary>
    /// Moves load along the path that the search found, from its last step back to the source. That step leads into a free
    /// cell or, if <paramref name="free"/> is -1, out of the plan.
    /// </summary>
    public void Augment(PriceSearch path, int source, PriceSearch.Step last, int free)
    {
        // Each mover shifts `gain` times what the last one does: just enough to fill the room made for it.
        var limit = free < 0 ? double.MaxValue : Slacks[free] / Ratio(last);
        var gain = 1.0;
        for (var step = last; step.Demand != source;)
        {
            var left = Pieces[step.Leaves];
            limit = Math.Min(limit, left.Amount / gain);
            step = path.StepInto(left.Cell);
            gain *= Ratio(left) / Ratio(step);
        }

        ref var excess = ref _demands[source].Excess;
        var amount = Math.Min(limit, excess / gain);
        if (free < 0)
            _demands[last.Demand].Excess += amount;
        else
            Occupy(last.Demand, free, last.Alternative, amount);

        for (var step = last; step.Demand != source;)
        {
            var left = Pieces[step.Leaves];
            Vacate(step.Leaves, amount * (1 + Dust));
            step = path.StepInto(left.Cell);
            amount *= Ratio(left) / Ratio(step);
            Occupy(step.Demand, left.Cell, step.Alternative, amount);
        }

        excess = amount * (1 + (100 * Dust)) >= excess ? 0 : excess - amount;
    }

    private double Ratio(PriceSearch.Step step) => _demands[step.Demand].Set.Ratio(step.Alternative);

    private double Ratio(in Pieces<double>.Piece piece) => _demands[piece.Demand].Set.Ratio(piece.Alternative);

    private void Occupy(int demand, int cell, int alternative, double amount)
    {
        Pieces.Add(demand, cell, amount, alternative);
        var slack = Slacks[cell] - (amount * _demands[demand].Set.Ratio(alternative));
        Slacks[cell] = slack <= Dust * Capacities[cell] ? 0 : slack;
    }

    private void Withdraw(int demand, double amount)
    {
        while (amount > 0 && Pieces.FirstOfDemand(demand) is var piece and not 0)
            amount -= Vacate(piece, amount);
    }

    private double Vacate(int piece, double most)
    {
        var held = Pieces[piece];
        var amount = Math.Min(most, held.Amount);
        Pieces.Subtract(piece, amount);
        Slacks[held.Cell] = Pieces.FirstOfCell(held.Cell) == 0
            ? Capacities[held.Cell] * Margin
            : Slacks[held.Cell] + (amount * Ratio(held));
        return amount;
    }

    internal struct Demand
    {
        public MachineSet Set;
        public Window Window;
        public double Load;

        /// <summary>Load that is not placed.</summary>
        public double Excess;

        /// <summary>Its price in the cut of the last refusal, or 0 if it was outside.</summary>
        public double LastPrice;
    }
}
