using System.Diagnostics;
using System.Runtime.InteropServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>Augmenting paths (Ford and Fulkerson), for small changes.</summary>
/// <remarks>
/// <para>
/// Model: in the residual graph a demand leads to each of its cells, and a cell to the demands that occupy it and could move. A round
/// grows a breadth-first forest from the demands with excess, and augments whenever it meets free capacity.
/// </para>
/// <para>
/// Invariant: every cell in the forest is full, and augmenting keeps it so. A round that moves nothing has therefore seen a minimum cut.
/// </para>
/// <para>
/// Cost: a round sees each cell, piece and demand at most once, and stops when the excess is placed, so it usually costs only the
/// neighbourhood. The number of rounds has no good bound, which is why <see cref="PushRelabel"/> takes over.
/// </para>
/// </remarks>
internal sealed class PathSearch(FlowGraph graph)
{
    private const int None = -1;

    private readonly CellBits _seenOrBlocked = new(graph.Slacks.Length);
    private readonly int[] _reachedBy = new int[graph.Slacks.Length];
    private readonly List<int> _seenCells = [];
    private readonly List<int> _seenDemands = [];
    private readonly List<int> _forest = [];
    private Node[] _nodes = [];
    private long[] _roundOfDemand = [];
    private (long Round, CellBits Periods)[] _claims = [];
    private long _round;

    /// <summary>What the last round saw, apart from blocked cells.</summary>
    public ReadOnlySpan<int> SeenCells => CollectionsMarshal.AsSpan(_seenCells);

    public ReadOnlySpan<int> SeenDemands => CollectionsMarshal.AsSpan(_seenDemands);

    public void Block(ReadOnlySpan<int> cells)
    {
        foreach (var cell in cells)
            _seenOrBlocked.Set(cell);
    }

    public void Unblock(ReadOnlySpan<int> cells)
    {
        foreach (var cell in cells)
            _seenOrBlocked.Clear(cell);
    }

    /// <summary>
    /// Grows the forest once, moving load whenever it meets free capacity, and says whether any moved.
    /// The roots have taken all the free capacity that they reach directly.
    /// </summary>
    public bool Round(List<int> roots)
    {
        Growth.Ensure(ref _nodes, graph.DemandCount);
        Growth.Ensure(ref _roundOfDemand, graph.DemandCount);
        Growth.Ensure(ref _claims, graph.Cells.Periods > 1 ? graph.SetCount : 0);
        _round++;
        _seenCells.Clear();
        _seenDemands.Clear();
        _forest.Clear();
        foreach (var root in roots)
            See(root, root, None);

        var moved = false;
        var unfinished = roots.Count;
        var offered = _forest.Count;
        for (var next = 0; next < _forest.Count && unfinished > 0; next++)
        {
            var demand = _forest[next];
            ref var root = ref graph[_nodes[demand].Root];
            if (root.Excess == 0 || _nodes[demand].CutOff)
                continue;

            Expand(demand);
            for (; offered < _forest.Count; offered++)
                moved |= root.Excess > 0 && Augment(_forest[offered]);
            if (root.Excess == 0)
                unfinished--;
        }

        Unblock(SeenCells);
        return moved;
    }

    private void See(int demand, int root, int leaves)
    {
        _roundOfDemand[demand] = _round;
        _seenDemands.Add(demand);
        var periods = graph.Cells.Periods > 1 ? Claim(graph[demand].Set, graph[demand].Window) : default;
        if (periods.Length > 0)
        {
            _nodes[demand] = new Node(root, leaves, periods);
            _forest.Add(demand);
        }
    }

    /// <summary>The part of the window that no demand on the same machines has brought into this round. Most bring nothing new.</summary>
    private Window Claim(int set, Window window)
    {
        ref var claim = ref _claims[set];
        if (claim.Round == 0)
            claim.Periods = new CellBits(graph.Cells.Periods);
        else if (claim.Round != _round)
            claim.Periods.ClearAll();
        claim.Round = _round;

        var first = claim.Periods.NextClear(window.From, window.To);
        var last = first - 1;
        for (var period = first; period <= window.To; period = claim.Periods.NextClear(period + 1, window.To))
        {
            claim.Periods.Set(period);
            last = period;
        }

        return new Window(first, last);
    }

    /// <summary>Sees the demand's unseen cells, all of them full, and the demands that occupy them.</summary>
    private void Expand(int demand)
    {
        var node = _nodes[demand];
        var pieces = graph.Pieces;
        foreach (var machine in graph[demand].Machines)
        {
            var first = graph.Cells.Of(machine, node.Periods.From);
            var last = graph.Cells.Of(machine, node.Periods.To);
            for (var cell = _seenOrBlocked.NextClear(first, last); cell <= last; cell = _seenOrBlocked.NextClear(cell + 1, last))
            {
                _seenOrBlocked.Set(cell);
                _seenCells.Add(cell);
                _reachedBy[cell] = demand;
                for (var piece = pieces.FirstOfCell(cell); piece != 0; piece = pieces[piece].NextOfCell)
                {
                    if (_roundOfDemand[pieces[piece].Demand] != _round)
                        See(pieces[piece].Demand, node.Root, cell);
                }
            }
        }
    }

    /// <summary>Moves the demand into free capacity, and each one before it on the path into the room that this makes.</summary>
    private bool Augment(int demand)
    {
        ref var node = ref _nodes[demand];
        if (graph.FirstFreePeriod(demand, node.Periods) < 0)
            return false;

        var pieces = graph.Pieces;
        var limit = graph[node.Root].Excess;
        for (var mover = demand; limit > 0 && _nodes[mover].Leaves is var cell and not None; mover = _reachedBy[cell])
            limit = pieces.Find(mover, cell) is var piece and not 0 ? Math.Min(limit, pieces[piece].Amount) : 0;

        var moved = graph.TakeEarliest(demand, node.Periods, limit);
        node.CutOff = moved == limit;
        for (var mover = demand; moved > 0 && _nodes[mover].Leaves is var cell and not None; mover = _reachedBy[cell])
        {
            pieces.Subtract(pieces.Find(mover, cell), moved);
            pieces.Add(_reachedBy[cell], cell, moved);
        }

        graph[node.Root].Excess -= moved;
        Debug.Assert(graph[node.Root].Excess >= 0, "A path carries no more than its root's excess.");
        return moved > 0;
    }

    /// <summary>A demand in the forest: the root that it serves, the cell that it would leave, and the periods that it searches.</summary>
    private record struct Node(int Root, int Leaves, Window Periods)
    {
        /// <summary>The path to it has run dry.</summary>
        public bool CutOff { get; set; }
    }
}
