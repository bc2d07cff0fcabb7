namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The pivots of <see cref="ShareProgram"/>: the dual simplex method with long steps, on a graph.</summary>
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
/// <para>Cost of a pivot: O(the options in the free tree + moves × log moves). One pivot can move thousands of demands.</para>
/// </remarks>
internal sealed class DualSimplex(Options options, Timelines timelines, Basis basis, Switches switches, bool hasCosts)
{
    private readonly RatioTest _ratioTest = new(options, switches, timelines, basis, hasCosts);
    private readonly Flows _flows = new(basis);

    public long Pivots { get; private set; }

    /// <summary>Makes one pivot, or returns false because the basis is optimal.</summary>
    public bool TryPivot()
    {
        _flows.Solve();
        var negative = _flows.MostNegative();
        if (negative != Basis.None)
            Remove(negative);
        else if (!timelines.TryAddRow(_flows.Changed))
            return false;

        Pivots++;
        basis.Free();
        var (excess, noise) = ExcessOfFreeTree();
        var direction = excess > 0 ? 1 : -1;
        var (row, limit) = FirstRowToLoseItsPrice(direction);
        _ratioTest.Begin(direction, limit);
        if (MoveDemands(Math.Abs(excess) - noise, direction) is { } option)
            Enter(option);
        else if (row != Basis.None)
            timelines.DropRow(row);
        else
            throw new SolverException("Rounding left the plan undecided: a price found no limit.");

        basis.Fix();
        _ratioTest.End();
        return true;
    }

    /// <summary>For a demand that is not split.</summary>
    public void Assign(int number, int key, double load)
    {
        ref var demand = ref options.Demands[number];
        var switchesStay = key == demand.Key && load > 0 == demand.Load > 0;
        Unbook(demand);
        demand.Key = key;
        demand.Load = load;
        Book(demand);
        if (!switchesStay)
            switches.Update(number);
    }

    private void Book(in Options.Group demand)
    {
        ref var key = ref options.All[demand.Key];
        if (demand.Load > 0)
            timelines.AddWhole(key.Slot, demand.Load * key.Ratio);
    }

    private void Unbook(in Options.Group demand)
    {
        ref var key = ref options.All[demand.Key];
        if (demand.Load > 0)
            timelines.RemoveWhole(key.Slot, demand.Load * key.Ratio);
    }

    private void Remove(int arc)
    {
        var number = options.All[basis.Arcs[arc].Option].Demand;
        ref var demand = ref options.Demands[number];
        timelines.Unbook(ref basis.Arcs[arc]);
        basis.RemoveArc(arc);

        ref var other = ref basis.Arcs[basis.Nodes[demand.Node].FirstArc];
        demand.Key = other.Option;
        if (other.NextOfDemand == Basis.None)
        {
            timelines.Unbook(ref other);
            basis.RemoveDemand(demand.Node);
            demand.Node = Basis.None;
            Book(demand);
        }

        switches.Update(number);
    }

    private void Enter(int option)
    {
        ref var demand = ref options.Demands[options.All[option].Demand];
        if (demand.Node != Basis.None)
        {
            basis.AddArc(ArcOf(option) with { Demand = demand.Node });
            return;
        }

        Unbook(demand);
        demand.Node = basis.AddDemand(demand.Load, ArcOf(demand.Key), ArcOf(option));
    }

    private Basis.Arc ArcOf(int number)
    {
        ref var option = ref options.All[number];
        return new Basis.Arc
        {
            Option = number,
            Slot = option.Slot,
            Segment = timelines.Slots[option.Slot].Segment,
            Ratio = option.Ratio,
            PricedRatio = option.PricedRatio,
            Cost = option.Cost,
        };
    }

    /// <summary>Its load less its capacity, which is the slope of the dual objective in z, and the rounding error of that.</summary>
    private (double Excess, double Noise) ExcessOfFreeTree()
    {
        double excess = 0;
        double size = 0;
        foreach (var number in basis.FreeTree)
        {
            ref var node = ref basis.Nodes[number];
            excess += node.Gain * (node.IsDemand ? node.Limit : node.Load.Value - node.Limit);
            size += node.Gain * (node.Limit + node.Load.Value);
        }

        return (excess, size * Tolerances.Rounding / 2);
    }

    /// <summary>The first interval that comes to cost the same as the periods around it. That ends the step whatever the excess.</summary>
    private (int Row, double Step) FirstRowToLoseItsPrice(int direction)
    {
        var first = (Row: Basis.None, Step: double.PositiveInfinity);
        var nodes = basis.Nodes;
        foreach (var segment in basis.FreeTree)
        {
            // Rising prices catch up with those of the intervals inside.
            foreach (var row in nodes[segment].IsDemand ? [] : timelines.RowsAt(segment, inside: direction > 0))
            {
                ref var outer = ref nodes[timelines.ParentOf(row)];
                var step = RatioTest.Crossing(direction, outer.Price, outer.Slope, nodes[row].Price, nodes[row].Slope);
                if (step < first.Step)
                    first = (row, step);
            }
        }

        return first;
    }

    /// <summary>
    /// Moves demands in the order of their breakpoints. Returns the option that ends the step, if one does: it uses up the excess, or its
    /// demand is split already.
    /// </summary>
    private int? MoveDemands(double excess, int direction)
    {
        while (_ratioTest.TryNext(out var next))
        {
            var number = options.All[next.Option].Demand;
            ref var demand = ref options.Demands[number];
            excess -= demand.Load * direction * (GainOf(demand.Key) - GainOf(next.Option));
            if (excess <= 0 || demand.Node != Basis.None)
                return next.Option;

            Assign(number, next.Option, demand.Load);
            _ratioTest.LookAt(number);
        }

        return null;
    }

    private double GainOf(int option)
    {
        ref var node = ref basis.Nodes[timelines.Slots[options.All[option].Slot].Segment];
        return node.IsFree ? node.Gain * options.All[option].Ratio : 0;
    }
}
