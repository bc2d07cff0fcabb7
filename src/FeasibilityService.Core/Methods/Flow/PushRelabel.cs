using System.Diagnostics;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>
/// Goldberg and Tarjan's method, for much load, at once or order after order, where augmenting paths would cross the same full
/// cells again and again. Its labels hold from one run to the next, until capacity is freed.
/// </summary>
/// <remarks>
/// <para>
/// Model: a demand with excess takes its lowest-labelled cells from occupants that are one step nearer to free capacity, and they go on
/// in turn. What is left unplaced in the end may belong to other demands than at the start; the total is the least possible.
/// </para>
/// <para>
/// Invariant: a label is a lower bound on the number of demands that have to move to make room. So a free cell has label 0, a demand's
/// label is at most that of each of its cells, and labels only rise.
/// </para>
/// <para>
/// Cost: O(n³) at worst for n demands and cells, as for any first-in, first-out order. It stays near linear because labels are recomputed
/// exactly, backwards from the free cells, whenever about as much work has been done as that costs (Cherkassky and Goldberg).
/// </para>
/// </remarks>
internal sealed class PushRelabel(FlowGraph graph)
{
    private const int Unreachable = int.MaxValue - 1;

    private readonly int[] _cellLabels = new int[graph.Slacks.Length];
    private readonly int[] _cellQueue = new int[graph.Slacks.Length];
    private readonly Queue<int> _active = [];
    private int[] _demandLabels = [];
    private DemandsByCell? _reach;
    private long _workLeft;
    private long _unplaced;

    /// <summary>Places the excess of these demands, and says whether that was all of it.</summary>
    public bool Run(List<int> demands, CancellationToken cancellation)
    {
        Growth.Ensure(ref _demandLabels, graph.DemandCount);
        _active.Clear();
        _unplaced = 0;
        foreach (var demand in demands)
        {
            _active.Enqueue(demand);
            _unplaced += graph[demand].Excess;
        }

        while (_active.Count > 0)
        {
            if (_workLeft > 0)
            {
                Discharge(_active.Dequeue());
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            RelabelAll();
            _workLeft = 24L * (graph.DemandCount + _cellLabels.Length);
        }

        return _unplaced == 0;
    }

    private void RelabelAll()
    {
        Array.Fill(_demandLabels, Unreachable, 0, graph.DemandCount);
        var queued = 0;
        for (var cell = 0; cell < _cellLabels.Length; cell++)
        {
            _cellLabels[cell] = graph.Slacks[cell] > 0 ? 0 : Unreachable;
            if (_cellLabels[cell] == 0)
                _cellQueue[queued++] = cell;
        }

        _reach = _reach?.DemandCount == graph.DemandCount ? _reach : new DemandsByCell(graph);
        _reach.Reset();
        _active.Clear();
        var pieces = graph.Pieces;
        for (var next = 0; next < queued; next++)
        {
            var label = _cellLabels[_cellQueue[next]];
            foreach (var demand in _reach.TakeThoseOver(_cellQueue[next]))
            {
                _demandLabels[demand] = label;
                if (graph[demand].Excess > 0)
                    _active.Enqueue(demand);
                for (var piece = pieces.FirstOfDemand(demand); piece != 0; piece = pieces[piece].NextOfDemand)
                {
                    var cell = pieces[piece].Cell;
                    if (_cellLabels[cell] == Unreachable)
                    {
                        _cellLabels[cell] = label + 1;
                        _cellQueue[queued++] = cell;
                    }
                }
            }
        }
    }

    /// <summary>Pushes into the cells at the demand's label. If excess is left, raises the label and queues the demand again.</summary>
    private void Discharge(int demand)
    {
        ref var from = ref graph[demand];
        var label = _demandLabels[demand];
        var lowest = Unreachable;
        foreach (var machine in label == Unreachable ? [] : from.Machines)
        {
            var first = graph.Cells.Of(machine, from.Window.From);
            _workLeft -= from.Window.Length;
            for (var cell = first; cell < first + from.Window.Length; cell++)
            {
                if (_cellLabels[cell] == label && Push(demand, cell))
                    return;
                lowest = Math.Min(lowest, _cellLabels[cell]);
            }
        }

        Debug.Assert(lowest >= label, "Labels only rise.");
        _demandLabels[demand] = lowest;
        if (lowest < Unreachable)
            _active.Enqueue(demand);
    }

    /// <summary>Says whether that placed all of the demand's excess. If not, the cell's label has risen.</summary>
    private bool Push(int demand, int cell)
    {
        ref var excess = ref graph[demand].Excess;
        var placed = graph.Take(demand, cell, excess);
        _unplaced -= placed;
        excess -= placed;
        if (excess == 0)
            return true;

        var pieces = graph.Pieces;
        var label = _demandLabels[demand];
        long gained = 0;
        for (int piece = pieces.FirstOfCell(cell), next; piece != 0 && gained < excess; piece = next, _workLeft -= 8)
        {
            var occupant = pieces[piece].Demand;
            next = pieces[piece].NextOfCell;
            if (_demandLabels[occupant] >= label)
                continue;

            var moved = Math.Min(excess - gained, pieces[piece].Amount);
            pieces.Subtract(piece, moved);
            gained += moved;
            if (graph[occupant].Excess == 0)
                _active.Enqueue(occupant);
            graph[occupant].Excess += moved;
        }

        if (gained > 0)
            pieces.Add(demand, cell, gained);
        excess -= gained;
        if (excess == 0)
            return true;

        _cellLabels[cell] = label + 1;
        return false;
    }
}
