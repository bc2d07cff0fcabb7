using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>
/// Incremental maximum flow from demands to cells. New load first takes the free capacity that it reaches directly, then
/// follows augmenting paths, and turns to push-relabel if those make slow progress.
/// </summary>
internal sealed class FlowNetwork : Network
{
    private readonly FlowGraph _graph;
    private readonly PathSearch _search;
    private readonly RememberedCuts _cuts;
    private long[]? _capacities;
    private PushRelabel? _pushRelabel;
    private long _searched;

    public FlowNetwork(long[] capacities, int periods)
        : base(periods)
    {
        _graph = new FlowGraph(capacities.Length, periods);
        _search = new PathSearch(_graph);
        _cuts = new RememberedCuts(_graph);
        Widen(capacities);
    }

    /// <summary>How many times over the searches may see the whole graph, with nothing freed, before push-relabel takes over.</summary>
    internal int Patience { get; init; } = 4;

    public override void AddDemand(MachineSet set, Window window)
    {
        OpenDemand();
        _graph.AddDemand(set, window);
    }

    public override void Widen(long[] capacities)
    {
        for (var cell = 0; cell < capacities.Length; cell++)
            Free(cell, capacities[cell] - (_capacities?[cell] ?? 0));
        _capacities = capacities;
        _cuts.Forget();
    }

    public override void Add(int demand, long load)
    {
        _graph[demand].Excess += load;
        if (!IsBlocked(demand))
            _cuts.Add(demand, load);
        MarkPending(demand);
    }

    public override void Remove(int demand, long load)
    {
        if (!IsBlocked(demand))
            _cuts.Add(demand, -load);
        var (pieces, unplaced) = (_graph.Pieces, Math.Min(load, _graph[demand].Excess));
        _graph[demand].Excess -= unplaced;
        for (var left = load - unplaced; left > 0;)
        {
            var piece = pieces.FirstOfDemand(demand);
            var freed = Math.Min(left, pieces[piece].Amount);
            Free(pieces[piece].Cell, freed);
            pieces.Subtract(piece, freed);
            left -= freed;
        }

        NoteRemoval(demand, freedCapacity: load > unplaced);
    }

    public override bool TryAdd(int demand, long load, CancellationToken cancellation)
    {
        Settle(cancellation);
        return !_cuts.Refuse(demand, load) && base.TryAdd(demand, load, cancellation);
    }

    public override bool Fits(CancellationToken cancellation)
    {
        if (PendingAndBlocked() >= 0)
            return false;
        if (Place(cancellation))
            return true;

        long excess = 0;
        foreach (var demand in Pending)
            excess += _graph[demand].Excess;
        _cuts.Remember(_search.SeenCells, CollectionsMarshal.AsSpan(BlockedCells), -excess);
        return false;
    }

    public override Cut? FindCut(CancellationToken cancellation) =>
        PendingAndBlocked() is var blocked and >= 0 ? new Cut([], [blocked])
        : Place(cancellation) ? null
        : new Cut([.. _search.SeenCells], [.. _search.SeenDemands]);

    public override IEnumerable<(int Cell, double Load)> PlacementOf(int demand) => _graph.Pieces.Of(demand);

    private protected override bool HasExcess(int demand) => _graph[demand].Excess > 0;

    private protected override Window WindowOf(int demand) => _graph[demand].Window;

    private protected override int ChoicesOf(int demand) => _graph[demand].Machines.Length;

    private protected override void PlaceOrBlock(CancellationToken cancellation)
    {
        if (Pending.Count == 0 || Place(cancellation))
            return;

        _search.Block(_search.SeenCells);
        Block(_search.SeenCells, _search.SeenDemands);
        TrimPending();
        _cuts.Forget();
    }

    private protected override void Unblock()
    {
        _search.Unblock(CollectionsMarshal.AsSpan(BlockedCells));
        _cuts.Forget();
    }

    /// <summary>Places all pending load that can be placed. If some is left, the last round of the search has seen its cut.</summary>
    private bool Place(CancellationToken cancellation)
    {
        SortPending();
        foreach (var demand in Pending)
        {
            ref var state = ref _graph[demand];
            state.Excess -= _graph.TakeEarliest(demand, state.Window with { From = FirstTry(demand, state.Window) }, state.Excess);
            state.Excess -= Periods > 1 ? _graph.TakeEarliest(demand, state.Window, state.Excess) : 0;
        }

        while (TrimPending())
        {
            cancellation.ThrowIfCancellationRequested();

            // On a small graph, setting push-relabel up costs more than many searches.
            if (_searched >= Patience * (DemandCount + 2000L) && PushAndRelabel(cancellation))
                continue;

            var moved = _search.Round(Pending);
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
            return placed = (_pushRelabel ??= new PushRelabel(_graph)).Run(Pending, cancellation);
        }
        finally
        {
            // What is left has changed hands, also if the run was cancelled.
            for (var demand = 0; !placed && demand < DemandCount; demand++)
            {
                if (HasExcess(demand))
                    MarkPending(demand);
            }

            TrimPending();
        }
    }

    /// <summary>Free capacity in a new place makes the labels wrong, and the searches short again.</summary>
    private void Free(int cell, long capacity)
    {
        _graph.Free(cell, capacity);
        (_pushRelabel, _searched) = (null, 0);
    }
}
