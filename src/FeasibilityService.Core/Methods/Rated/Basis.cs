using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The working basis of <see cref="ShareProgram"/>, which is a graph, with its prices.</summary>
/// <remarks>
/// <para>
/// Model: the nodes are the full segments and the split demands, and each has one equation. An arc is a basic option: a flow of 1 takes 1
/// of its demand and its ratio of its segment. A ground node has a fixed price and no equation.
/// </para>
/// <para>
/// Invariant: every node but the ground owns one arc, which leads to its parent. So parents lead to the ground or round a cycle. During a
/// pivot one node owns none. It is the root of the free tree, whose prices depend on one number, z.
/// </para>
/// <para>Cost: a pivot touches only the free tree. Each price is computed afresh from its parent's, so no error builds up.</para>
/// </remarks>
internal sealed class Basis
{
    public const int None = -1;

    private readonly Stack<int> _unusedNodes = [];
    private readonly Stack<int> _unusedArcs = [];
    private readonly List<int> _tree = [];
    private readonly List<int> _path = [];
    private Node[] _nodes = new Node[8];
    private Arc[] _arcs = new Arc[8];
    private int _nodeCount;
    private int _arcCount;
    private int _root = None;

    public Node[] Nodes => _nodes;

    public Arc[] Arcs => _arcs;

    /// <summary>Nodes whose equation has changed since the flows were last solved.</summary>
    public List<int> Touched { get; } = [];

    /// <summary>Between <see cref="Free"/> and <see cref="Fix"/>.</summary>
    public ReadOnlySpan<int> FreeTree => CollectionsMarshal.AsSpan(_tree);

    public int AddGround(double price, double truePrice) => Add(new Node { IsGround = true, Price = price, Gain = truePrice });

    /// <summary>The new segment has the price of the one around it. It is the free root, unless it is handed the other's own arc.</summary>
    public int AddSegment(int outer)
    {
        _root = Add(new Node { Price = _nodes[outer].Price, Gain = _nodes[outer].Gain });
        return _root;
    }

    /// <summary>Splits a demand between two arcs, and so ends the pivot.</summary>
    public int AddDemand(double load, Arc first, Arc second)
    {
        var node = Add(new Node { IsDemand = true, Limit = load, IsFree = true });
        var firstIsFree = _nodes[first.Segment].IsFree;
        _tree.Add(node);
        _nodes[node].Own = Link((firstIsFree ? first : second) with { Demand = node });
        AddArc((firstIsFree ? second : first) with { Demand = node });
        return node;
    }

    /// <summary>Ends the pivot with an arc that has an end in the free tree.</summary>
    public void AddArc(in Arc arc)
    {
        var owner = _nodes[arc.Demand].IsFree ? arc.Demand : arc.Segment;
        MakeRoot(owner);
        _nodes[owner].Own = Link(arc);
    }

    /// <summary>Its owner becomes the free root.</summary>
    public void RemoveArc(int arc)
    {
        var owner = _nodes[_arcs[arc].Demand].Own == arc ? _arcs[arc].Demand : _arcs[arc].Segment;
        _nodes[owner].Own = None;
        _root = owner;
        Unlink(arc);
    }

    /// <summary>For a demand that has one arc left, which goes with it.</summary>
    public void RemoveDemand(int node)
    {
        if (_root == node)
            RemoveArc(_nodes[node].FirstArc);
        else
            Unlink(_nodes[node].FirstArc);
        Release(node);
    }

    /// <summary>Ends the pivot by making two segments one. At least one of them is in the free tree.</summary>
    public void Merge(int inner, int outer)
    {
        MakeRoot(_nodes[inner].IsFree ? inner : outer);
        while (_nodes[inner].FirstArc != None)
            Move(_nodes[inner].FirstArc, outer);
        Release(inner);
    }

    /// <summary>Gives an arc another segment. If the old one owned it, the new one does, and the old one is the free root.</summary>
    public void Move(int arc, int segment)
    {
        var from = _arcs[arc].Segment;
        Detach(from, arc);
        _arcs[arc].Segment = segment;
        _arcs[arc].NextOfSegment = _nodes[segment].FirstArc;
        _nodes[segment].FirstArc = arc;
        Touch(segment);
        if (_nodes[from].Own != arc)
            return;

        _nodes[segment].Own = arc;
        _nodes[from].Own = None;
        _root = from;
    }

    public int NextArc(int node, int arc) => _nodes[node].IsDemand ? _arcs[arc].NextOfDemand : _arcs[arc].NextOfSegment;

    public int ParentOf(int node) => Across(node, _nodes[node].Own);

    public void Touch(int number)
    {
        ref var node = ref _nodes[number];
        if (node.IsTouched || node.IsGround)
            return;
        node.IsTouched = true;
        Touched.Add(number);
    }

    /// <summary>Finds the free tree, and gives each of its nodes its price as Price + z × Slope.</summary>
    public void Free()
    {
        Debug.Assert(_root != None && _nodes[_root].Own == None, "One node owns no arc.");
        _tree.Clear();
        _tree.Add(_root);
        for (var i = 0; i < _tree.Count; i++)
        {
            var number = _tree[i];
            ref var node = ref _nodes[number];
            node.IsFree = true;
            node.LastPrice = node.Price;
            if (i == 0)
                Set(ref node, price: 0, slope: 1);
            else
                PriceFromParent(number);

            for (var arc = node.FirstArc; arc != None; arc = NextArc(number, arc))
            {
                if (arc != node.Own)
                    _tree.Add(Across(number, arc));
            }
        }
    }

    /// <summary>Once the free tree is held again: gives its nodes their new prices.</summary>
    public void Fix()
    {
        foreach (var start in _tree)
        {
            _path.Clear();
            var number = start;
            for (; _nodes[number].IsFree; number = ParentOf(number))
            {
                _nodes[number].IsFree = false;
                _path.Add(number);
            }

            var cycle = _path.IndexOf(number);
            if (cycle >= 0)
                PriceCycle(cycle);
            for (var i = _path.Count - 1; i >= 0; i--)
            {
                if (i != cycle)
                    PriceFromParent(_path[i]);
            }
        }

        _root = None;
    }

    private static void Set(ref Node node, double price, double slope)
    {
        node.Price = price;
        node.Slope = slope;
        node.Gain = slope;
    }

    private int Across(int node, int arc) => node ^ _arcs[arc].Demand ^ _arcs[arc].Segment;

    private int Add(in Node node)
    {
        var number = _unusedNodes.Count > 0 ? _unusedNodes.Pop() : _nodeCount++;
        Growth.Ensure(ref _nodes, number);
        _nodes[number] = node with { Own = None, FirstArc = None };
        Touch(number);
        return number;
    }

    private void Release(int node)
    {
        if (_nodes[node].IsTouched)
            Touched.Remove(node);
        _nodes[node] = default;
        _unusedNodes.Push(node);
    }

    private int Link(in Arc arc)
    {
        var number = _unusedArcs.Count > 0 ? _unusedArcs.Pop() : _arcCount++;
        Growth.Ensure(ref _arcs, number);
        _arcs[number] = arc with { NextOfDemand = _nodes[arc.Demand].FirstArc, NextOfSegment = _nodes[arc.Segment].FirstArc };
        _nodes[arc.Demand].FirstArc = number;
        _nodes[arc.Segment].FirstArc = number;
        Touch(arc.Demand);
        Touch(arc.Segment);
        return number;
    }

    private void Unlink(int arc)
    {
        Detach(_arcs[arc].Demand, arc);
        Detach(_arcs[arc].Segment, arc);
        _arcs[arc] = default;
        _unusedArcs.Push(arc);
    }

    private void Detach(int node, int arc)
    {
        ref var link = ref _nodes[node].FirstArc;
        while (link != arc)
            link = ref _nodes[node].IsDemand ? ref _arcs[link].NextOfDemand : ref _arcs[link].NextOfSegment;
        link = NextArc(node, arc);
        Touch(node);
    }

    /// <summary>Turns the path from this node of the free tree to its root round.</summary>
    private void MakeRoot(int node)
    {
        Debug.Assert(_nodes[node].IsFree, "Only the free tree can be held.");
        for (var handedOn = None; ;)
        {
            var arc = _nodes[node].Own;
            _nodes[node].Own = handedOn;
            Touch(node);
            if (arc == None)
                return;
            handedOn = arc;
            node = Across(node, arc);
        }
    }

    private void PriceFromParent(int number)
    {
        ref var node = ref _nodes[number];
        ref var arc = ref _arcs[node.Own];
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

    /// <summary>Prices the node at this place of the path, whose rest leads back to it: its price has to come round unchanged.</summary>
    private void PriceCycle(int first)
    {
        ref var node = ref _nodes[_path[first]];
        Set(ref node, price: 0, slope: 1);
        for (var i = _path.Count - 1; i >= first; i--)
            PriceFromParent(_path[i]);
        Set(ref node, node.Price / (1 - node.Slope), slope: 0);
    }

    internal struct Node
    {
        public double Price;
        public double Slope;

        /// <summary>
        /// The product of the true ratios from the root to here. In the free tree it is the true slope. Elsewhere, without costs, it is
        /// the true price.
        /// </summary>
        public double Gain;

        /// <summary>In the free tree: its price before the pivot.</summary>
        public double LastPrice;

        /// <summary>A segment's own capacity, or a demand's load.</summary>
        public double Limit;

        /// <summary>What the demands that are not split take of a segment.</summary>
        public Sum Load;

        /// <summary>The arc to its parent.</summary>
        public int Own;
        public int FirstArc;

        /// <summary>While flows are solved: how many of its children are still to come.</summary>
        public int Waiting;
        public bool IsGround;
        public bool IsDemand;
        public bool IsFree;
        public bool IsTouched;
    }

    internal struct Arc
    {
        public int Option;
        public int Slot;
        public int Demand;
        public int Segment;
        public int NextOfDemand;
        public int NextOfSegment;
        public double Ratio;
        public double PricedRatio;
        public double Cost;
        public double Flow;

        /// <summary>A bound on the flow's rounding error.</summary>
        public double Error;

        /// <summary>The capacity that the timelines count for it.</summary>
        public double Booked;

        /// <summary>Whether its flow has changed since it was booked.</summary>
        public bool HasChanged;
    }
}
