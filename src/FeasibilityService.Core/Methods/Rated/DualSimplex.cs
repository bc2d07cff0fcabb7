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
/// prices are always dual feasible, and each pivot raises their bound. Changes of load and capacity keep this, which makes every solve
/// warm.
/// </para>
/// <para>Cost of a pivot: O(nodes + the options in the free tree + moves × log moves). One pivot can move thousands of demands.</para>
/// </remarks>
internal sealed class DualSimplex(Options options, Timelines timelines, Basis basis, Switches switches, bool hasCosts)
{
    private readonly RatioTest _ratioTest = new(options, switches, timelines, basis, hasCosts);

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
        var direction = excess > 0 ? 1 : -1;
        _ratioTest.Begin(direction);
        var (stop, row) = FirstStop();
        _ratioTest.LookUpTo(stop.Step);
        var end = MoveDemands(Math.Abs(excess) - noise, direction, stop);
        if (double.IsInfinity(end.Step))
            throw new SolverException("Rounding left the plan undecided: a price found no limit.");

        _ratioTest.End(end.Step);
        if (end.Option >= 0)
            Enter(end.Option);
        else
            timelines.DropRow(row);
        return true;
    }

    public void AddWhole(int number)
    {
        ref var demand = ref options.Demands[number];
        ref var key = ref options.All[demand.Key];
        switches.Update(number);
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
        var number = options.All[arcs[worst].Option].Demand;
        ref var demand = ref options.Demands[number];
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
            AddWhole(number);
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
            switches.Update(options.All[option].Demand);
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

    /// <summary>
    /// The first event that ends the step whatever the excess: a row loses its price, or a split demand finds another option.
    /// </summary>
    private (Breakpoint Stop, int Row) FirstStop()
    {
        var stop = Breakpoint.None;
        var row = -1;
        var nodes = basis.Nodes;
        foreach (var number in basis.Inner)
        {
            if (nodes[number].IsDemand)
                continue;
            ref var outer = ref nodes[timelines.ParentOf(number)];
            var step = _ratioTest.Crossing(outer.Price, outer.Slope, nodes[number].Price, nodes[number].Slope);
            if (step < stop.Step)
            {
                stop = Breakpoint.None with { Step = step };
                row = number;
            }
        }

        foreach (ref var arc in basis.Arcs)
        {
            ref var demand = ref options.Demands[options.All[arc.Option].Demand];
            if (demand.Key == arc.Option && _ratioTest.BreakpointOf(demand) is var first && first.Step < stop.Step)
                stop = first;
        }

        return (stop, row);
    }

    /// <summary>Moves demands in the order of their breakpoints. Returns the one that uses up the excess, or else the stop.</summary>
    private Breakpoint MoveDemands(double excess, int direction, Breakpoint stop)
    {
        while (_ratioTest.TryNext(out var next))
        {
            var number = options.All[next.Option].Demand;
            ref var demand = ref options.Demands[number];
            excess -= demand.Load * direction * (GainOf(demand.Key) - GainOf(next.Option));
            if (excess <= 0)
                return next;

            RemoveWhole(demand);
            demand.Key = next.Option;
            AddWhole(number);
            _ratioTest.LookAt(ref demand);
        }

        return stop;
    }

    private double GainOf(int option)
    {
        ref var node = ref basis.Nodes[timelines.Slots[options.All[option].Slot].Segment];
        return node.Slope == 0 ? 0 : node.Gain * options.All[option].Ratio;
    }
}
