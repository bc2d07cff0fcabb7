using System.Diagnostics;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The pivots of <see cref="ShareProgram"/>: the dual simplex method with long steps (Fourer), on a graph.</summary>
/// <remarks>
/// <para>
/// Model: a pivot starts from a negative flow, whose arc is removed, or from an overfull interval, which becomes a segment. Either frees
/// one tree of the basis. Its prices rise if it has too much load, and fall if it has too little. On the way, each demand moves whole
/// as soon as another option is cheaper for it, until one such move would be more than enough. That demand is split, and holds the tree.
/// </para>
/// <para>
/// Invariant: every demand that has load uses only its cheapest options, and no interval is cheaper than the periods around it. So the
/// prices are always dual feasible, and each pivot raises their bound. Changes of load and capacity keep this, which makes every solve warm.
/// </para>
/// <para>Cost of a pivot: O(nodes + the options in the free tree + moves × log moves). One pivot can move thousands of demands.</para>
/// </remarks>
internal sealed class DualSimplex(Options options, Timelines timelines, Basis basis)
{
    private readonly PriorityQueue<int, double> _moves = new();
    private readonly List<(int Option, double Step)> _firstMoves = [];
    private int _direction;

    public long Pivots { get; private set; }

    /// <summary>Makes one pivot, or returns false because the basis is optimal.</summary>
    public bool TryPivot()
    {
        basis.SolveFlows();
        if (!TryRemoveNegativeArc() && !timelines.TryAddRow())
            return false;

        Pivots++;
        basis.SolvePrices();
        var (excess, noise) = ExcessOfFreeTree();
        _direction = excess > 0 ? 1 : -1;
        var stop = FirstStop();
        FindFirstMoves(stop.Step);
        if (MoveDemands(Math.Abs(excess) - noise, stop.Step) is { } last)
            Enter(last);
        else if (stop.Option >= 0)
            Enter(stop.Option);
        else if (stop.Segment >= 0)
            timelines.DropRow(stop.Segment);
        else
            throw new SolverException("Rounding left the plan undecided: a price found no limit.");
        return true;
    }

    public void AddWhole(in Options.Group demand)
    {
        ref var key = ref options.All[demand.Key];
        if (demand.Load > 0)
            timelines.AddWhole(key.Slot, demand.Load * key.Ratio);
    }

    public void RemoveWhole(in Options.Group demand)
    {
        ref var key = ref options.All[demand.Key];
        if (demand.Load > 0)
            timelines.RemoveWhole(key.Slot, demand.Load * key.Ratio);
    }

    private bool TryRemoveNegativeArc()
    {
        var arcs = basis.Arcs;
        var worst = -1;
        for (var i = 0; i < arcs.Length; i++)
        {
            if (arcs[i].Flow < -arcs[i].Error && (worst < 0 || arcs[i].Flow < arcs[worst].Flow))
                worst = i;
        }

        if (worst < 0)
            return false;

        var node = arcs[worst].Demand;
        ref var demand = ref options.Demands[options.All[arcs[worst].Option].Demand];
        RemoveArc(worst);

        var left = 0;
        var other = -1;
        for (var i = 0; i < basis.ArcCount; i++)
        {
            if (arcs[i].Demand == node)
            {
                left++;
                other = i;
            }
        }

        Debug.Assert(left > 0, "A split demand has two arcs or more.");
        demand.Key = arcs[other].Option;
        if (left == 1)
        {
            RemoveArc(other);
            basis.RemoveNode(node);
            demand.Node = -1;
            AddWhole(demand);
        }

        return true;
    }

    private void RemoveArc(int arc)
    {
        timelines.ForgetSplit(basis.Arcs[arc].Slot);
        basis.RemoveArc(arc);
    }

    private void Enter(int option)
    {
        ref var demand = ref options.Demands[options.All[option].Demand];
        if (demand.Node < 0)
        {
            RemoveWhole(demand);
            demand.Node = basis.AddNode(isDemand: true, demand.Load);
            AddArc(demand.Key, demand.Node);
        }

        AddArc(option, demand.Node);
    }

    private void AddArc(int number, int node)
    {
        ref var option = ref options.All[number];
        basis.AddArc(new Basis.Arc
        {
            Option = number,
            Slot = option.Slot,
            Demand = node,
            Segment = timelines.Slots[option.Slot].Segment,
            Ratio = option.Ratio,
            PricedRatio = option.PricedRatio,
            Cost = option.Cost,
        });
    }

    /// <summary>Its load less its capacity, which is the slope of the dual objective in z, and the rounding error of that.</summary>
    private (double Excess, double Noise) ExcessOfFreeTree()
    {
        double excess = 0;
        double size = 0;
        foreach (var number in basis.Inner)
        {
            ref var node = ref basis.Nodes[number];
            if (node.Slope == 0)
                continue;
            excess += node.Gain * (node.IsDemand ? node.Limit : node.Load.Value - node.Limit);
            size += node.Gain * (node.Limit + node.Load.Value);
        }

        return (excess, size * Tolerances.Rounding / 2);
    }

    /// <summary>The first event that ends the step whatever the excess: a row loses its price, or a split demand finds another option.</summary>
    private (double Step, int Option, int Segment) FirstStop()
    {
        var stop = (Step: double.PositiveInfinity, Option: -1, Segment: -1);
        var nodes = basis.Nodes;
        foreach (var number in basis.Inner)
        {
            if (nodes[number].IsDemand)
                continue;
            ref var outer = ref nodes[timelines.ParentOf(number)];
            var step = Crossing(outer.Price, outer.Slope, nodes[number].Price, nodes[number].Slope);
            if (step < stop.Step)
                stop = (step, -1, number);
        }

        foreach (ref var arc in basis.Arcs)
        {
            ref var demand = ref options.Demands[options.All[arc.Option].Demand];
            if (demand.Key == arc.Option && NextMove(demand) is var (option, step) && step < stop.Step)
                stop = (step, option, -1);
        }

        return stop;
    }

    private void FindFirstMoves(double limit)
    {
        _firstMoves.Clear();
        var slots = timelines.Slots;
        foreach (var segment in basis.Inner)
        {
            if (basis.Nodes[segment] is { IsDemand: true } or { Slope: 0 })
                continue;
            foreach (var slot in timelines.SlotsNear(segment))
            {
                if (slots[slot].Segment == segment && (_direction < 0 || slots[slot].Whole.Count > 0))
                    FindFirstMoves(slots[slot].FirstOption, limit);
            }
        }

        _moves.Clear();
        _moves.EnqueueRange(_firstMoves);
    }

    /// <summary>Rising prices drive demands out of the tree's slots, and falling ones draw them in.</summary>
    private void FindFirstMoves(int firstOption, double limit)
    {
        var all = options.All;
        var demands = options.Demands;
        for (var option = firstOption; option >= 0; option = all[option].NextOfSlot)
        {
            ref var demand = ref demands[all[option].Demand];
            if (demand.Key == option != _direction > 0 || demand.Node >= 0 || demand.Load == 0 || demand.Seen == Pivots)
                continue;

            demand.Seen = Pivots;
            var move = NextMove(demand);
            if (move.Step < limit)
                _firstMoves.Add(move);
        }
    }

    /// <summary>Moves demands in the order of their breakpoints. Returns the move that uses up the excess, if one does.</summary>
    private int? MoveDemands(double excess, double limit)
    {
        var last = default(int?);
        while (_moves.TryDequeue(out var option, out _))
        {
            ref var demand = ref options.Demands[options.All[option].Demand];
            excess -= demand.Load * _direction * (GainOf(demand.Key) - GainOf(option));
            var (next, step) = NextMove(demand with { Key = option });

            // If nothing else would stop the step, what is left of the excess is rounding.
            var isLastChance = _moves.Count == 0 && double.IsInfinity(Math.Min(step, limit));
            if (excess <= 0 || isLastChance)
            {
                last = option;
                break;
            }

            RemoveWhole(demand);
            demand.Key = option;
            AddWhole(demand);
            if (step < limit)
                _moves.Enqueue(next, step);
        }

        return last;
    }

    private double GainOf(int option)
    {
        ref var node = ref basis.Nodes[timelines.Slots[options.All[option].Slot].Segment];
        return node.Slope == 0 ? 0 : node.Gain * options.All[option].Ratio;
    }

    /// <summary>The option that first becomes as cheap as the demand's key, and when. Steps are z, or -z while prices fall.</summary>
    private (int Option, double Step) NextMove(in Options.Group demand)
    {
        var all = options.All;
        var slots = timelines.Slots;
        var nodes = basis.Nodes;
        ref var key = ref all[demand.Key];
        ref var home = ref nodes[slots[key.Slot].Segment];
        var price = key.Cost + (key.PricedRatio * home.Price);
        var slope = key.PricedRatio * home.Slope;

        var move = (Option: -1, Step: double.PositiveInfinity);
        for (var number = demand.First; number < demand.End; number++)
        {
            ref var option = ref all[number];
            ref var node = ref nodes[slots[option.Slot].Segment];
            var ratio = option.PricedRatio;
            var step = Crossing(price, slope, option.Cost + (ratio * node.Price), ratio * node.Slope);
            if (step < move.Step)
                move = (number, step);
        }

        return move;
    }

    /// <summary>
    /// When the higher of two prices comes down to the lower. It is computed from z = 0 and not from the present z, so it is precise even
    /// when prices fall by many orders of magnitude.
    /// </summary>
    private double Crossing(double lowPrice, double lowSlope, double highPrice, double highSlope)
    {
        var closing = _direction * (lowSlope - highSlope);
        return closing > Tolerances.Parallel * highSlope ? (highPrice - lowPrice) / closing : double.PositiveInfinity;
    }
}
