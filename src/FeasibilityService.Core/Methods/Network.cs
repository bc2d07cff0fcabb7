using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// Full cells, and the demands that can go nowhere else, which together need more than the cells have. With rates by
/// machine that holds at the given prices; otherwise the prices are null and count as 1.
/// </summary>
public sealed record Cut(int[] Cells, int[] Demands, double[]? CellPrices = null, double[]? DemandPrices = null);

/// <summary>By cell, the standard load that one more unit of capacity would place; and by demand, the load left unplaced.</summary>
public sealed record Pricing(IReadOnlyDictionary<int, double> Prices, IReadOnlyDictionary<int, double> Unplaced);

/// <summary>
/// A method that keeps one tentative placement of the load, and rearranges it along augmenting paths as loads change.
/// </summary>
/// <remarks>
/// Load that cannot be placed is stuck. What it reaches in the residual graph is blocked: the smallest set of cells with the
/// greatest overload, whatever the placement. No path to free capacity crosses blocked cells, so searches pass them over
/// until a removal reopens them.
/// </remarks>
public abstract class Network(int periods) : Method
{
    private DemandState[] _states = new DemandState[4];
    private bool _mustReopen;

    [Flags]
    private enum DemandState : byte
    {
        None = 0,
        Pending = 1,
        Blocked = 2,
        Stuck = 4,
    }

    public int DemandCount { get; private set; }

    /// <summary>
    /// Whether load goes as early as it can. By default it is scattered over its window, which leaves free capacity near
    /// wherever the next order may come, and keeps the searches short.
    /// </summary>
    public bool PacksEarly { get; set; }

    internal List<int> BlockedCells { get; } = [];

    internal List<int> BlockedDemands { get; } = [];

    /// <summary>Changes whenever the blocked cells or demands may have.</summary>
    internal int BlockedVersion { get; private set; }

    private protected int Periods { get; } = periods;

    /// <summary>Demands with load that no search has tried to place yet.</summary>
    private protected List<int> Pending { get; } = [];

    /// <summary>A network of the right kind, with these demands added in order and nothing placed yet.</summary>
    public static Network Of(IReadOnlyList<(MachineSet Set, Window Window, long Load)> demands, long[] capacities, int periods)
    {
        Network network = demands.Any(demand => demand.Set.Ratios is not null)
            ? new RatedNetwork(Array.ConvertAll(capacities, capacity => (double)capacity), periods)
            : new FlowNetwork(capacities, periods);
        foreach (var (set, window, load) in demands)
        {
            network.AddDemand(set, window);
            network.Add(network.DemandCount - 1, load);
        }

        return network;
    }

    public sealed override Network AsNetwork() => this;

    /// <summary>Changes to capacities that are nowhere smaller. Only while nothing is blocked.</summary>
    public abstract void Widen(long[] capacities);

    /// <summary>Where a demand's standard load is at present.</summary>
    public abstract IEnumerable<(int Cell, double Load)> PlacementOf(int demand);

    /// <summary>Like <see cref="Method.Fits"/>, but a no comes with the cut, outside the blocked cells, that proves it.</summary>
    public abstract Cut? FindCut(CancellationToken cancellation);

    /// <summary>
    /// For a network that has settled as overloaded: rearranges it so that the least standard load is left unplaced. Returns the
    /// blocked cells' prices, which prove that, or null where there are no rates, so that any maximum flow is as good.
    /// </summary>
    public virtual Pricing? LeaveOutLeast(CancellationToken cancellation) => null;

    public sealed override bool Settle(CancellationToken cancellation)
    {
        if (_mustReopen)
            Reopen();
        PlaceOrBlock(cancellation);
        return BlockedDemands.Count > 0;
    }

    private protected abstract bool HasExcess(int demand);

    private protected abstract Window WindowOf(int demand);

    private protected abstract int ChoicesOf(int demand);

    /// <summary>Empties <see cref="Pending"/>: places what can be placed, and blocks what the rest reaches.</summary>
    private protected abstract void PlaceOrBlock(CancellationToken cancellation);

    /// <summary>Called before the blocked cells become searchable again.</summary>
    private protected abstract void Unblock();

    private protected int OpenDemand()
    {
        Growth.Ensure(ref _states, DemandCount);
        return DemandCount++;
    }

    /// <summary>The period where first fit starts for this demand.</summary>
    private protected int FirstTry(int demand, Window window) =>
        PacksEarly ? window.From : window.From + (int)(((ulong)((uint)demand * 2654435769u) * (uint)window.Length) >> 32);

    private protected bool IsBlocked(int demand) => _states[demand].HasFlag(DemandState.Blocked);

    private protected void MarkPending(int demand)
    {
        if (!_states[demand].HasFlag(DemandState.Pending))
        {
            _states[demand] |= DemandState.Pending;
            Pending.Add(demand);
        }
    }

    /// <summary>Drops the pending demands that have nothing left to place, and says whether any remain.</summary>
    private protected bool TrimPending()
    {
        var kept = 0;
        for (var i = 0; i < Pending.Count; i++)
        {
            var demand = Pending[i];
            if (HasExcess(demand) && !_states[demand].HasFlag(DemandState.Stuck))
                Pending[kept++] = demand;
            else
                _states[demand] &= ~DemandState.Pending;
        }

        Pending.RemoveRange(kept, Pending.Count - kept);
        return kept > 0;
    }

    /// <summary>Earliest due first, then fewest machines: in that order, first fit leaves little for the searches to do.</summary>
    private protected void SortPending()
    {
        if (Pending.Count < 8)
            return;
        var keys = Pending.Select(demand => ((long)WindowOf(demand).To << 32) + ChoicesOf(demand)).ToArray();
        keys.AsSpan().Sort(CollectionsMarshal.AsSpan(Pending));
    }

    /// <summary>The first pending demand that is already blocked. Any load added to one raises the shortfall.</summary>
    private protected int PendingAndBlocked()
    {
        if (BlockedDemands.Count > 0)
        {
            foreach (var demand in Pending)
            {
                if (IsBlocked(demand))
                    return demand;
            }
        }

        return -1;
    }

    private protected void Block(ReadOnlySpan<int> cells, ReadOnlySpan<int> demands)
    {
        BlockedCells.AddRange(cells);
        foreach (var demand in demands)
        {
            if (!IsBlocked(demand))
                BlockedDemands.Add(demand);
            _states[demand] |= HasExcess(demand) ? DemandState.Blocked | DemandState.Stuck : DemandState.Blocked;
        }

        BlockedVersion++;
    }

    /// <summary>The blocked cells stay right unless a removal frees one of them or takes away a reason to reach them.</summary>
    private protected void NoteRemoval(int demand, bool freedCapacity)
    {
        var state = _states[demand];
        if (state.HasFlag(DemandState.Blocked) && (freedCapacity || (state.HasFlag(DemandState.Stuck) && !HasExcess(demand))))
            _mustReopen = true;
    }

    private protected void Reopen()
    {
        Unblock();
        foreach (var demand in BlockedDemands)
        {
            _states[demand] &= DemandState.Pending;
            if (HasExcess(demand))
                MarkPending(demand);
        }

        BlockedCells.Clear();
        BlockedDemands.Clear();
        BlockedVersion++;
        _mustReopen = false;
    }
}
