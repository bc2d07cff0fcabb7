using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// Incremental maximum flow from demands to cells, in exact integers.
/// </summary>
/// <remarks>
/// Arcs are implicit: a demand reaches its machines × its window, found in bit sets. New load first takes free capacity that
/// it reaches directly. For the rest, a breadth-first forest grows from all pending demands at once: from a demand to its full
/// cells, and from a cell to the demands that occupy it and could move. A round that moves nothing has visited a minimum cut
/// (Ford and Fulkerson). No sum exceeds the total load or the total capacity, which the caller keeps within a long.
/// </remarks>
internal sealed class FlowNetwork : Network
{
    private const int None = -1;

    private readonly long[] _slacks;
    private readonly CellBits _free;
    private readonly CellBits _seenOrBlocked;
    private readonly int[] _reachedBy;
    private readonly Pieces<long> _pieces;
    private readonly RememberedCuts _cuts = new();
    private readonly List<int> _seenCells = [];
    private readonly List<int> _seenDemands = [];
    private long[] _capacities;
    private Demand[] _demands = new Demand[4];
    private long _round;

    public FlowNetwork(long[] capacities, int periods)
        : base(periods)
    {
        _capacities = capacities;
        _slacks = [.. capacities];
        _free = new CellBits(capacities.Length);
        _seenOrBlocked = new CellBits(capacities.Length);
        _reachedBy = new int[capacities.Length];
        _pieces = new Pieces<long>(capacities.Length);
        for (var cell = 0; cell < capacities.Length; cell++)
        {
            if (capacities[cell] > 0)
                _free.Set(cell);
        }
    }

    public override void AddDemand(MachineSet set, Window window)
    {
        var demand = OpenDemand();
        Growth.Ensure(ref _demands, demand);
        _demands[demand] = new Demand { Machines = set.Machines, Window = window };
        _pieces.AddDemand(demand);
    }

    public override void Widen(long[] capacities)
    {
        for (var cell = 0; cell < capacities.Length; cell++)
        {
            if ((_slacks[cell] += capacities[cell] - _capacities[cell]) > 0)
                _free.Set(cell);
        }

        _capacities = capacities;
        _cuts.Forget();
    }

    public override void Add(int demand, long load)
    {
        _demands[demand].Excess += load;
        _cuts.Add(demand, load);
        MarkPending(demand);
    }

    public override void Remove(int demand, long load)
    {
        _cuts.Add(demand, -load);
        var unplaced = Math.Min(load, _demands[demand].Excess);
        _demands[demand].Excess -= unplaced;
        for (var left = load - unplaced; left > 0;)
        {
            var piece = _pieces.FirstOfDemand(demand);
            var (cell, freed) = (_pieces[piece].Cell, Math.Min(left, _pieces[piece].Amount));
            _pieces.Subtract(piece, freed);
            _slacks[cell] += freed;
            _free.Set(cell);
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
        if (PendingAndBlocked() != None)
            return false;
        if (Place(cancellation))
            return true;

        long excess = 0;
        foreach (var demand in Pending)
            excess += _demands[demand].Excess;
        _cuts.Remember(CollectionsMarshal.AsSpan(_seenDemands), -excess, DemandCount);
        return false;
    }

    public override Cut? FindCut(CancellationToken cancellation) =>
        PendingAndBlocked() is var blocked and not None ? new Cut([], [blocked])
        : Place(cancellation) ? null
        : new Cut([.. _seenCells], [.. _seenDemands]);

    public override IEnumerable<(int Cell, double Load)> PlacementOf(int demand) => _pieces.Of(demand);

    private protected override bool HasExcess(int demand) => _demands[demand].Excess > 0;

    private protected override Window WindowOf(int demand) => _demands[demand].Window;

    private protected override int ChoicesOf(int demand) => _demands[demand].Machines.Length;

    private protected override void PlaceOrBlock(CancellationToken cancellation)
    {
        if (Pending.Count == 0 || Place(cancellation))
            return;

        foreach (var cell in _seenCells)
            _seenOrBlocked.Set(cell);
        Block(CollectionsMarshal.AsSpan(_seenCells), CollectionsMarshal.AsSpan(_seenDemands));
        TrimPending();
        _cuts.Forget();
    }

    private protected override void Unblock()
    {
        foreach (var cell in BlockedCells)
            _seenOrBlocked.Clear(cell);
        _cuts.Forget();
    }

    /// <summary>Places all pending load that can be placed. If some is left, the last round has seen its cut.</summary>
    private bool Place(CancellationToken cancellation)
    {
        SortPending();
        foreach (var demand in Pending)
            _demands[demand].Excess -= TakeFree(demand, _demands[demand].Excess);

        while (TrimPending())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!SearchRound())
                return false;
        }

        return true;
    }

    /// <summary>Grows the forest once, moving load whenever it meets free capacity. Says whether any moved.</summary>
    private bool SearchRound()
    {
        _round++;
        _seenCells.Clear();
        _seenDemands.Clear();
        foreach (var root in Pending)
            See(root, root, None);

        var moved = false;
        var unfinished = Pending.Count;
        var offered = _seenDemands.Count;
        for (var next = 0; next < _seenDemands.Count && unfinished > 0; next++)
        {
            var demand = _seenDemands[next];
            ref var root = ref _demands[_demands[demand].Root];
            if (root.Excess == 0 || _demands[demand].CutOff)
                continue;

            Expand(demand);
            for (; offered < _seenDemands.Count; offered++)
                moved |= root.Excess > 0 && Augment(_seenDemands[offered]);
            if (root.Excess == 0)
                unfinished--;
        }

        foreach (var cell in _seenCells)
            _seenOrBlocked.Clear(cell);
        return moved;
    }

    private void See(int demand, int root, int leaves)
    {
        ref var seen = ref _demands[demand];
        (seen.Round, seen.Root, seen.Leaves, seen.CutOff) = (_round, root, leaves, false);
        _seenDemands.Add(demand);
    }

    /// <summary>Sees the demand's unseen cells, all of them full, and the demands that occupy them.</summary>
    private void Expand(int demand)
    {
        ref var from = ref _demands[demand];
        foreach (var machine in from.Machines)
        {
            var last = (machine * Periods) + from.Window.To;
            for (var cell = (machine * Periods) + from.Window.From; (cell = _seenOrBlocked.NextClear(cell, last)) <= last; cell++)
            {
                _seenOrBlocked.Set(cell);
                _seenCells.Add(cell);
                _reachedBy[cell] = demand;
                for (var piece = _pieces.FirstOfCell(cell); piece != 0; piece = _pieces[piece].NextOfCell)
                {
                    if (_demands[_pieces[piece].Demand].Round != _round)
                        See(_pieces[piece].Demand, from.Root, cell);
                }
            }
        }
    }

    /// <summary>Moves the demand into free capacity, and each one before it on the path into the room that this makes.</summary>
    private bool Augment(int demand)
    {
        if (FirstFreePeriod(demand) == None)
            return false;

        ref var root = ref _demands[_demands[demand].Root];
        var limit = root.Excess;
        for (var mover = demand; limit > 0 && _demands[mover].Leaves is var cell and not None; mover = _reachedBy[cell])
            limit = _pieces.Find(mover, cell) is var piece and not 0 ? Math.Min(limit, _pieces[piece].Amount) : 0;

        var moved = TakeFree(demand, limit);
        _demands[demand].CutOff = moved == limit;
        for (var mover = demand; moved > 0 && _demands[mover].Leaves is var cell and not None; mover = _reachedBy[cell])
        {
            _pieces.Subtract(_pieces.Find(mover, cell), moved);
            _pieces.Add(_reachedBy[cell], cell, moved);
        }

        root.Excess -= moved;
        return moved > 0;
    }

    /// <summary>Gives the demand up to <paramref name="limit"/> of the free capacity that it reaches, earliest first.</summary>
    private long TakeFree(int demand, long limit)
    {
        var left = limit;
        while (left > 0 && FirstFreePeriod(demand) is var period and not None)
        {
            foreach (var machine in _demands[demand].Machines)
            {
                var cell = (machine * Periods) + period;
                var taken = Math.Min(left, _slacks[cell]);
                if (taken == 0)
                    continue;

                _pieces.Add(demand, cell, taken);
                if ((_slacks[cell] -= taken) == 0)
                    _free.Clear(cell);
                if ((left -= taken) == 0)
                    break;
            }
        }

        return limit - left;
    }

    private int FirstFreePeriod(int demand)
    {
        var (from, to) = _demands[demand].Window;
        var first = None;
        foreach (var machine in _demands[demand].Machines)
        {
            var offset = machine * Periods;
            var period = _free.NextSet(offset + from, offset + to) - offset;
            if (period == from)
                return from;
            if (period <= to)
                (first, to) = (period, period - 1);
        }

        return first;
    }

    private struct Demand
    {
        public int[] Machines;
        public Window Window;
        public long Excess;

        // Its place in the forest of that round: the pending demand that it serves, the cell that it would leave,
        // and whether the path to it has run dry.
        public long Round;
        public int Root;
        public int Leaves;
        public bool CutOff;
    }
}
