using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The working basis of <see cref="ShareProgram"/>, which is a graph, and the two linear systems that are solved on it.</summary>
/// <remarks>
/// <para>
/// Model: the nodes are the full segments and the split demands, and each has one equation. An arc is a basic option: a flow of 1 takes 1
/// of its demand and its ratio of its segment. A ground node has a fixed price and no equation.
/// </para>
/// <para>
/// Invariant: there are as many arcs as nodes, so each connected part is a tree on the ground or has one cycle. During a pivot one arc is
/// missing, and one tree is free. Its prices then depend on one number, z.
/// </para>
/// <para>
/// Cost: O(nodes). Peeling leaves off puts the nodes in an order in which flows follow one from another, and prices do so backwards.
/// Both are computed afresh for every basis, so no error builds up.
/// </para>
/// </remarks>
internal sealed class Basis
{
    private const int Peeled = -1;

    private readonly List<int> _inner = [];
    private readonly Stack<int> _unused = [];
    private readonly List<Cycle> _cycles = [];
    private Node[] _nodes = new Node[8];
    private Arc[] _arcs = new Arc[8];
    private int[] _order = [];
    private int _nodeCount;
    private int _peeled;
    private int _treeEnd;
    private bool _isPeeled;

    public Node[] Nodes => _nodes;

    public Span<Arc> Arcs => _arcs.AsSpan(0, ArcCount);

    /// <summary>The nodes that are not ground.</summary>
    public ReadOnlySpan<int> Inner => CollectionsMarshal.AsSpan(_inner);

    public int ArcCount { get; private set; }

    public int AddGround(double price, double truePrice)
    {
        Growth.Ensure(ref _nodes, _nodeCount);
        _nodes[_nodeCount] = new Node { IsGround = true, Price = price, LastPrice = price, Gain = truePrice };
        return _nodeCount++;
    }

    public int AddNode(bool isDemand, double limit)
    {
        var node = _unused.Count > 0 ? _unused.Pop() : _nodeCount++;
        Growth.Ensure(ref _nodes, node);
        _nodes[node] = new Node { IsDemand = isDemand, Limit = limit };
        _inner.Add(node);
        _isPeeled = false;
        return node;
    }

    public void RemoveNode(int node)
    {
        _inner.Remove(node);
        _unused.Push(node);
        _isPeeled = false;
    }

    public void AddArc(in Arc arc)
    {
        Growth.Ensure(ref _arcs, ArcCount);
        _arcs[ArcCount++] = arc;
        _isPeeled = false;
    }

    /// <summary>The last arc takes its number.</summary>
    public void RemoveArc(int arc)
    {
        _arcs[arc] = _arcs[--ArcCount];
        _isPeeled = false;
    }

    /// <summary>Gives each node its price as Price + z × Slope, and its Gain.</summary>
    public void SolvePrices()
    {
        Peel();
        foreach (var node in Inner)
        {
            // Only the root of the free tree keeps these.
            _nodes[node].Price = 0;
            _nodes[node].Slope = 1;
            _nodes[node].Gain = 1;
        }

        foreach (var cycle in _cycles)
        {
            PriceBackwards(cycle.Start, cycle.End);
            ref var closing = ref _arcs[cycle.Arc];
            ref var demand = ref _nodes[closing.Demand];
            ref var segment = ref _nodes[closing.Segment];
            var reducedCost = closing.Cost + (closing.PricedRatio * segment.Price) - demand.Price;
            demand.Price = reducedCost / (demand.Slope - (closing.PricedRatio * segment.Slope));
            demand.Slope = 0;
        }

        PriceBackwards(0, _peeled);
    }

    /// <summary>Gives each arc its flow, with a bound on that flow's rounding error.</summary>
    public void SolveFlows()
    {
        Debug.Assert(ArcCount == _inner.Count, "A basis is square.");
        Peel();
        foreach (var number in Inner)
        {
            ref var node = ref _nodes[number];
            node.Residual = node.Limit - node.Load.Value;
            node.Error = Tolerances.Rounding * (node.Limit + node.Load.Value);
        }

        FlowForwards(0, _treeEnd);
        foreach (var cycle in _cycles)
        {
            Close(cycle);
            FlowForwards(cycle.Start, cycle.End);
        }
    }

    private void Peel()
    {
        if (_isPeeled)
            return;

        Growth.Ensure(ref _order, _inner.Count);
        _cycles.Clear();
        _peeled = 0;
        foreach (var node in Inner)
        {
            _nodes[node].Degree = 0;
            _nodes[node].Arcs = 0;
        }

        for (var arc = 0; arc < ArcCount; arc++)
            Link(arc, degree: 1);
        foreach (var node in Inner)
            PeelFrom(node);
        _treeEnd = _peeled;

        // What is left are cycles. Each is opened at one arc, and peeled from that arc's segment round to its demand.
        for (var arc = 0; arc < ArcCount && _peeled < ArcCount - _cycles.Count; arc++)
        {
            ref var segment = ref _nodes[_arcs[arc].Segment];
            if (_nodes[_arcs[arc].Demand].Degree != 2 || segment.IsGround || segment.Degree != 2)
                continue;

            var start = _peeled;
            Link(arc, degree: -1);
            PeelFrom(_arcs[arc].Segment);
            _cycles.Add(new Cycle(arc, start, _peeled));
        }

        _isPeeled = true;
    }

    private void Link(int arc, int degree)
    {
        ref var demand = ref _nodes[_arcs[arc].Demand];
        demand.Degree += degree;
        demand.Arcs ^= arc;
        ref var segment = ref _nodes[_arcs[arc].Segment];
        segment.Degree += degree;
        segment.Arcs ^= arc;
    }

    private void PeelFrom(int number)
    {
        while (_nodes[number] is { Degree: 1, IsGround: false })
        {
            var arc = _nodes[number].Arcs;
            _nodes[number].Degree = Peeled;
            _order[_peeled++] = number;
            number ^= _arcs[arc].Demand ^ _arcs[arc].Segment;
            _nodes[number].Degree--;
            _nodes[number].Arcs ^= arc;
        }
    }

    private void PriceBackwards(int start, int end)
    {
        for (var i = end - 1; i >= start; i--)
        {
            ref var node = ref _nodes[_order[i]];
            ref var arc = ref _arcs[node.Arcs];
            if (node.IsDemand)
            {
                ref var segment = ref _nodes[arc.Segment];
                node.Price = arc.Cost + (arc.PricedRatio * segment.Price);
                node.Slope = arc.PricedRatio * segment.Slope;
                node.Gain = arc.Ratio * segment.Gain;
            }
            else
            {
                ref var demand = ref _nodes[arc.Demand];
                node.Price = (demand.Price - arc.Cost) / arc.PricedRatio;
                node.Slope = demand.Slope / arc.PricedRatio;
                node.Gain = demand.Gain / arc.Ratio;
            }
        }
    }

    private void FlowForwards(int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            ref var node = ref _nodes[_order[i]];
            ref var arc = ref _arcs[node.Arcs];
            if (node.IsDemand)
            {
                arc.Flow = node.Residual;
                arc.Error = node.Error;
                Take(ref _nodes[arc.Segment], arc, arc.Ratio);
            }
            else
            {
                arc.Flow = node.Residual / arc.Ratio;
                arc.Error = node.Error / arc.Ratio;
                Take(ref _nodes[arc.Demand], arc, 1);
            }
        }
    }

    private static void Take(ref Node node, in Arc arc, double ratio)
    {
        node.Residual -= ratio * arc.Flow;
        node.Error += ratio * arc.Error;
    }

    /// <summary>Finds the flow on the closing arc with which the flows round the cycle meet the last equation too.</summary>
    private void Close(Cycle cycle)
    {
        ref var closing = ref _arcs[cycle.Arc];

        // What each node hands on to the next is carried + perFlow × the closing arc's flow.
        double carried = 0;
        double error = 0;
        var perFlow = closing.Ratio;
        for (var i = cycle.Start; i < cycle.End; i++)
        {
            ref var node = ref _nodes[_order[i]];
            var gain = node.IsDemand ? _arcs[node.Arcs].Ratio : 1 / _arcs[node.Arcs].Ratio;
            carried = gain * (node.Residual - carried);
            error = gain * (node.Error + error);
            perFlow *= -gain;
        }

        ref var demand = ref _nodes[closing.Demand];
        closing.Flow = (demand.Residual - carried) / (1 + perFlow);
        closing.Error = (demand.Error + error) / Math.Abs(1 + perFlow);
        Take(ref _nodes[closing.Segment], closing, closing.Ratio);
    }

    internal struct Node
    {
        public double Price;
        public double Slope;

        /// <summary>Where the last pivot left its price.</summary>
        public double LastPrice;

        /// <summary>
        /// The product of the true ratios from the root to here. In the free tree it is the true slope. On the ground and without costs,
        /// it is the true price.
        /// </summary>
        public double Gain;

        /// <summary>A segment's own capacity, or a demand's load.</summary>
        public double Limit;

        /// <summary>What the demands that are not split take of a segment.</summary>
        public Sum Load;
        public double Residual;
        public double Error;
        public int Degree;

        /// <summary>The exclusive or of the numbers of its arcs, which for a leaf is its one arc.</summary>
        public int Arcs;
        public bool IsGround;
        public bool IsDemand;
    }

    internal struct Arc
    {
        public int Option;
        public int Slot;
        public int Demand;
        public int Segment;
        public double Ratio;
        public double PricedRatio;
        public double Cost;
        public double Flow;
        public double Error;

        /// <summary>The flow when the timelines last heard of it.</summary>
        public double Booked;
    }

    /// <summary>The arc that closes it, and its other nodes' range in the order of peeling.</summary>
    private readonly record struct Cycle(int Arc, int Start, int End);
}
