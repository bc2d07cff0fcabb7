using System.Diagnostics;
using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>Incremental maximum flow from demands to cells, in whole numbers of any one unit.</summary>
/// <remarks>
/// <para>
/// The network keeps one tentative placement. New load is pending: it first takes the free capacity that it reaches directly, then follows
/// augmenting paths, and turns to push-relabel if those make slow progress.
/// </para>
/// <para>
/// Load that cannot be placed is stuck. What it reaches in the residual graph is blocked: the smallest set of cells with the greatest
/// overload, whatever the placement. No path to free capacity crosses blocked cells, so searches pass them over until a removal reopens
/// them.
/// </para>
/// </remarks>
public sealed class FlowNetwork
{
    internal const int UsualPatience = 4;

    private readonly FlowGraph _graph;
    private readonly PathSearch _search;
    private readonly RememberedCuts _cuts;
    private readonly List<int> _pending = [];
    private readonly List<int> _blockedCells = [];
    private readonly List<int> _blockedDemands = [];
    private State[] _states = new State[4];
    private long[] _capacities;
    private PushRelabel? _pushRelabel;
    private long _searched;
    private int _blockedVersion;
    private bool _mustReopen;

    public FlowNetwork(Cells cells, long[] capacities)
    {
        _graph = new FlowGraph(cells);
        _search = new PathSearch(_graph);
        _cuts = new RememberedCuts(_graph);
        _capacities = capacities;
        for (var cell = 0; cell < capacities.Length; cell++)
            _graph.Free(cell, capacities[cell]);
    }

    [Flags]
    private enum State : byte
    {
        None = 0,
        Pending = 1,
        Blocked = 2,
        Stuck = 4,
    }

    public int DemandCount => _graph.DemandCount;

    /// <summary>As of the last <see cref="Settle"/>.</summary>
    public bool IsOverloaded => _blockedDemands.Count > 0;

    /// <summary>
    /// Whether load goes as early as it can. By default it is scattered over its window, which leaves free capacity near
    /// wherever the next order may come, and keeps the searches short.
    /// </summary>
    public bool PacksEarly { get; set; }

    /// <summary>How many times over the searches may see the whole graph, with nothing freed, before push-relabel takes over.</summary>
    internal int Patience { get; init; } = UsualPatience;

    internal Overload Overload => new(_blockedDemands, _blockedVersion);

    /// <summary>Opens the next demand, with no load. Demands are numbered from 0.</summary>
    public void AddDemand(MachineSet set, Window window)
    {
        Growth.Ensure(ref _states, DemandCount);
        _graph.AddDemand(set, window);
    }

    /// <summary>Changes to capacities that are nowhere smaller.</summary>
    public void Widen(long[] capacities)
    {
        Debug.Assert(!IsOverloaded, "Blocked cells have to stay full.");
        for (var cell = 0; cell < capacities.Length; cell++)
            Free(cell, capacities[cell] - _capacities[cell]);
        _capacities = capacities;
        _cuts.Forget();
    }

    /// <summary>Adds load or, if it is negative, removes it. Never searches.</summary>
    public void Change(int demand, long load)
    {
        if (!Is(demand, State.Blocked))
            _cuts.Add(demand, load);
        if (load < 0)
            Remove(demand, -load);
        if (load <= 0)
            return;

        _graph[demand].Excess += load;
        Debug.Assert(_graph[demand].Excess > 0, "The caller keeps the total load within a long.");
        MarkPending(demand);
    }

    /// <summary>Places what can be placed, blocks what the rest reaches, and says whether there is any.</summary>
    public bool Settle(CancellationToken cancellation)
    {
        if (_mustReopen)
            Reopen();
        if (_pending.Count > 0 && !Place(cancellation))
            Block();
        return IsOverloaded;
    }

    /// <summary>Whether all that was added since <see cref="Settle"/> can be placed.</summary>
    public bool Fits(CancellationToken cancellation)
    {
        if (RaisesBlockedDemand())
            return false;
        if (Place(cancellation))
            return true;

        long excess = 0;
        foreach (var demand in _pending)
            excess += _graph[demand].Excess;
        _cuts.Remember(_search.SeenCells, CollectionsMarshal.AsSpan(_blockedCells), -excess);
        return false;
    }

    /// <summary>Like <see cref="Fits"/>, but a no comes with a minimum cut, as prices of 1.</summary>
    public CellPrices? FindCut(CancellationToken cancellation)
    {
        if (RaisesBlockedDemand())
            return Unusable();
        return Place(cancellation) ? null : PricesOf(_search.SeenCells);
    }

    public CellPrices Unusable() => PricesOf([]);

    public IEnumerable<(int Cell, long Load)> PlacementOf(int demand) => _graph.Pieces.Of(demand);

    /// <summary>
    /// For a settled network: whether the cut of an earlier refusal shows, without a search, that this load does not fit.
    /// </summary>
    internal bool IsKnownToRefuse(int demand, long load) => load > 0 && _cuts.Refuse(demand, load);

    internal long LeftOut() => _blockedDemands.Sum(demand => _graph[demand].Excess);

    private bool Is(int demand, State state) => (_states[demand] & state) != 0;

    private CellPrices PricesOf(ReadOnlySpan<int> cut)
    {
        var prices = Array.ConvertAll(_capacities, capacity => capacity == 0 ? double.PositiveInfinity : 0);
        foreach (var cell in cut)
            prices[cell] += 1;
        foreach (var cell in _blockedCells)
            prices[cell] = double.PositiveInfinity;
        return new CellPrices(_graph.Cells, prices);
    }

    private void Remove(int demand, long load)
    {
        var pieces = _graph.Pieces;
        var unplaced = Math.Min(load, _graph[demand].Excess);
        _graph[demand].Excess -= unplaced;
        for (var left = load - unplaced; left > 0;)
        {
            var piece = pieces.FirstOfDemand(demand);
            Debug.Assert(piece != 0, "No more is removed than was added.");
            var freed = Math.Min(left, pieces[piece].Amount);
            Free(pieces[piece].Cell, freed);
            pieces.Subtract(piece, freed);
            left -= freed;
        }

        // The blocked cells stay right unless the removal frees one of them or takes away a reason to reach them.
        if (Is(demand, State.Blocked) && (load > unplaced || (Is(demand, State.Stuck) && _graph[demand].Excess == 0)))
            _mustReopen = true;
    }

    /// <summary>Free capacity in a new place makes the labels wrong, and the searches short again.</summary>
    private void Free(int cell, long capacity)
    {
        _graph.Free(cell, capacity);
        _pushRelabel = null;
        _searched = 0;
    }

    /// <summary>Places all pending load that can be placed. If some is left, the last round of the search has seen its cut.</summary>
    private bool Place(CancellationToken cancellation)
    {
        SortPending();
        foreach (var number in _pending)
        {
            ref var demand = ref _graph[number];
            demand.Excess -= _graph.TakeEarliest(number, demand.Window with { From = FirstTry(number, demand.Window) }, demand.Excess);
            if (demand.Window.Length > 1)
                demand.Excess -= _graph.TakeEarliest(number, demand.Window, demand.Excess);
        }

        while (TrimPending())
        {
            cancellation.ThrowIfCancellationRequested();

            // On a small graph, setting push-relabel up costs more than many searches.
            if (_searched >= Patience * (DemandCount + 2000L) && PushAndRelabel(cancellation))
                continue;

            var moved = _search.Round(_pending);
            _searched += _search.SeenDemands.Length;
            if (!moved)
                return false;
        }

        return true;
    }

    private bool PushAndRelabel(CancellationToken cancellation)
    {
        var placed = false;
        try
        {
            _pushRelabel ??= new PushRelabel(_graph);
            placed = _pushRelabel.Run(_pending, cancellation);
            return placed;
        }
        finally
        {
            // What is left has changed hands, also if the run was cancelled.
            for (var demand = 0; !placed && demand < DemandCount; demand++)
            {
                if (_graph[demand].Excess > 0)
                    MarkPending(demand);
            }

            TrimPending();
        }
    }

    /// <summary>The period where first fit starts: a Fibonacci hash of the demand's number, scaled to its window.</summary>
    private int FirstTry(int demand, Window window) =>
        PacksEarly ? window.From : window.From + (int)(((ulong)((uint)demand * 2654435769u) * (uint)window.Length) >> 32);

    private void MarkPending(int demand)
    {
        if (!Is(demand, State.Pending))
            _pending.Add(demand);
        _states[demand] |= State.Pending;
    }

    /// <summary>Drops the pending demands that have nothing left to place, and says whether any remain.</summary>
    private bool TrimPending()
    {
        var kept = 0;
        for (var i = 0; i < _pending.Count; i++)
        {
            var demand = _pending[i];
            if (_graph[demand].Excess > 0 && !Is(demand, State.Stuck))
                _pending[kept++] = demand;
            else
                _states[demand] &= ~State.Pending;
        }

        _pending.RemoveRange(kept, _pending.Count - kept);
        return kept > 0;
    }

    /// <summary>Earliest due first, then fewest machines: in that order, first fit leaves little for the searches to do.</summary>
    private void SortPending()
    {
        if (_pending.Count < 8)
            return;
        var keys = _pending.Select(demand => ((long)_graph[demand].Window.To << 32) + _graph[demand].Machines.Length).ToArray();
        keys.AsSpan().Sort(CollectionsMarshal.AsSpan(_pending));
    }

    /// <summary>Any load added to a blocked demand raises the shortfall.</summary>
    private bool RaisesBlockedDemand()
    {
        for (var i = 0; IsOverloaded && i < _pending.Count; i++)
        {
            if (Is(_pending[i], State.Blocked))
                return true;
        }

        return false;
    }

    /// <summary>Blocks what the last round of the search has seen.</summary>
    private void Block()
    {
        _search.Block(_search.SeenCells);
        _blockedCells.AddRange(_search.SeenCells);
        foreach (var demand in _search.SeenDemands)
        {
            if (!Is(demand, State.Blocked))
                _blockedDemands.Add(demand);
            _states[demand] |= _graph[demand].Excess > 0 ? State.Blocked | State.Stuck : State.Blocked;
        }

        _blockedVersion++;
        TrimPending();
        _cuts.Forget();
    }

    private void Reopen()
    {
        _search.Unblock(CollectionsMarshal.AsSpan(_blockedCells));
        _cuts.Forget();
        foreach (var demand in _blockedDemands)
        {
            _states[demand] &= State.Pending;
            if (_graph[demand].Excess > 0)
                MarkPending(demand);
        }

        _blockedCells.Clear();
        _blockedDemands.Clear();
        _blockedVersion++;
        _mustReopen = false;
    }
}
