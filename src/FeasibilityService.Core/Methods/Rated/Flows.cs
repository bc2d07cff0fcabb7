namespace FeasibilityService.Core.Methods.Rated;

/// <summary>Keeps the flows on the arcs of a <see cref="Basis"/> current.</summary>
/// <remarks>
/// <para>Model: a node's own arc carries what its equation has left after its children's arcs. A cycle is one more linear equation.</para>
/// <para>Invariant: each flow is computed afresh from the node's children, with a bound on its rounding error, so no error builds
/// up.</para>
/// <para>Cost: the paths from the touched nodes to the ground.</para>
/// </remarks>
internal sealed class Flows(Basis basis)
{
    /// <summary>The arcs whose flow has changed since the timelines booked it. Some may be gone, or listed twice.</summary>
    public List<int> Changed { get; } = [];

    public void Solve()
    {
        var touched = basis.Touched;
        var nodes = basis.Nodes;
        for (var i = 0; i < touched.Count; i++)
        {
            var parent = basis.ParentOf(touched[i]);
            basis.Touch(parent);
            nodes[parent].Waiting++;
        }

        foreach (var start in touched)
        {
            for (var node = start; nodes[node] is { IsTouched: true, Waiting: 0 }; node = basis.ParentOf(node))
            {
                Solve(node);
                nodes[basis.ParentOf(node)].Waiting--;
            }
        }

        foreach (var node in touched)
        {
            if (nodes[node].IsTouched)
                SolveCycle(node);
        }

        touched.Clear();
    }

    /// <summary>The arc with the most negative flow, beyond rounding. Only a changed one can have any.</summary>
    public int MostNegative()
    {
        var arcs = basis.Arcs;
        var worst = (Arc: Basis.None, Flow: 0.0);
        foreach (var number in Changed)
        {
            ref var arc = ref arcs[number];
            if (arc.Flow < worst.Flow && arc.Flow < -arc.Error)
                worst = (number, arc.Flow);
        }

        return worst.Arc;
    }

    private void Solve(int number)
    {
        var arcs = basis.Arcs;
        ref var node = ref basis.Nodes[number];
        var left = node.Limit - node.Load.Value;
        var error = Tolerances.Rounding * (node.Limit + node.Load.Value);
        for (var child = node.FirstArc; child != Basis.None; child = basis.NextArc(number, child))
        {
            var ratio = child == node.Own ? 0 : RatioAt(node, arcs[child]);
            left -= ratio * arcs[child].Flow;
            error += ratio * arcs[child].Error;
        }

        ref var own = ref arcs[node.Own];
        var perRatio = 1 / RatioAt(node, own);
        own.Flow = left * perRatio;
        own.Error = error * perRatio;
        if (!own.HasChanged)
            Changed.Add(node.Own);
        own.HasChanged = true;
        node.IsTouched = false;
    }

    /// <summary>
    /// Goes round once with no flow on the first arc. What comes back, and the cycle's gain, say what that flow has to be.
    /// </summary>
    private void SolveCycle(int first)
    {
        ref var arc = ref basis.Arcs[basis.Nodes[first].Own];
        arc.Flow = 0;
        arc.Error = 0;
        var gain = GoRound(first);
        arc.Flow /= 1 - gain;
        arc.Error /= Math.Abs(1 - gain);

        var solved = arc;
        GoRound(first);
        arc = solved;
    }

    /// <summary>Solves each node of the cycle in turn, this one last, and returns how much of its first flow comes back.</summary>
    private double GoRound(int last)
    {
        double gain = 1;
        var number = last;
        do
        {
            var child = basis.Nodes[number].Own;
            number = basis.ParentOf(number);
            ref var node = ref basis.Nodes[number];
            gain *= -RatioAt(node, basis.Arcs[child]) / RatioAt(node, basis.Arcs[node.Own]);
            node.Waiting = 0;
            Solve(number);
        }
        while (number != last);
        return gain;
    }

    private static double RatioAt(in Basis.Node node, in Basis.Arc arc) => node.IsDemand ? 1 : arc.Ratio;
}
