using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// The method where rates depend on the machine, with two certificates: a placement proves a yes, and prices prove a no.
/// </summary>
/// <remarks>
/// <para>
/// This is the primal-dual method on the component's linear program, a flow with gains. Every cell has a price, and a demand
/// only occupies cells where price × ratio is least for it. Load then moves along the cheapest path to free capacity, and
/// prices rise behind it. When no free capacity can be reached, the full cells are used as well as they can be, so at those
/// prices the demands need more than there is. That inequality is computed afresh before it is believed.
/// </para>
/// <para>
/// The shortfall comes from the same search, with leaving load out as one more cell that never fills. Until first fit fails
/// for the first time, prices are not kept at all.
/// </para>
/// </remarks>
internal sealed class RatedNetwork : Network
{
    private readonly RatedGraph _graph;
    private readonly PriceSearch _search;
    private bool _priced;

    // The prices of the last refusal, and what is left of the capacity at those prices.
    private Cut? _lastCut;
    private double _lastCutSlack;
    private double _lastCutNoise;

    public RatedNetwork(double[] capacities, int periods)
        : base(periods)
    {
        _graph = new RatedGraph(capacities, periods);
        _search = new PriceSearch(_graph.Slacks, _graph.Pieces, periods);
    }

    public override void AddDemand(MachineSet set, Window window)
    {
        var demand = OpenDemand();
        _graph.AddDemand(demand, set, window);
        _search.AddDemand(demand, set, window);
    }

    public override void Widen(long[] capacities)
    {
        _graph.Widen(Array.ConvertAll(capacities, capacity => (double)capacity));
        ForgetLastCut();
    }

    public override void Add(int demand, long load) => SetLoad(demand, _graph[demand].Load + load);

    public override void Remove(int demand, long load) => SetLoad(demand, _graph[demand].Load - load);

    public override bool TryAdd(int demand, long load, CancellationToken cancellation) =>
        TryRaise(demand, _graph[demand].Load + load, cancellation);

    public void SetLoad(int demand, double load)
    {
        ref var target = ref _graph[demand];
        var rise = load - target.Load;
        target.Load = load;
        _lastCutSlack -= rise * target.LastPrice;
        if (rise > 0)
            target.Excess += rise;
        else if (rise < 0)
            NoteRemoval(demand, freedCapacity: _graph.Shed(demand));
        if (rise != 0 && target.Excess > 0)
            MarkPending(demand);
    }

    /// <summary>As <see cref="TryAdd"/>, to a total that need not be whole.</summary>
    public bool TryRaise(int demand, double load, CancellationToken cancellation)
    {
        Settle(cancellation);
        var (before, price) = (_graph[demand].Load, _graph[demand].LastPrice);
        if (price > 0 && (load - before) * price > _lastCutSlack + _lastCutNoise)
            return false;

        SetLoad(demand, load);
        var fits = false;
        try
        {
            return fits = Fits(cancellation);
        }
        finally
        {
            if (!fits)
                SetLoad(demand, before);
        }
    }

    public override bool Fits(CancellationToken cancellation) => FindCut(cancellation) is null;

    public override Cut? FindCut(CancellationToken cancellation)
    {
        if (PendingAndBlocked() is var blocked and >= 0)
            return new Cut([], [blocked]);

        Prepare(cancellation);
        foreach (var demand in Pending)
        {
            if (Place(demand, cancellation) is { } cut)
                return cut;
        }

        TrimPending();
        return null;
    }

    public override Pricing LeaveOutLeast(CancellationToken cancellation)
    {
        int[] cells = [.. BlockedCells];
        Reopen();
        if (_search.IsNearOverflow)
        {
            Settle(cancellation);
            Reopen();
        }

        var priceOfLeavingOut = _search.AboveEveryDemand;
        foreach (var demand in Pending.ToArray())
        {
            while (_graph[demand].Excess > 0 && _search.FindDearest(demand, priceOfLeavingOut) is var last && last.Demand != demand)
            {
                cancellation.ThrowIfCancellationRequested();
                _graph.Augment(_search, demand, last, free: -1);
                MarkPending(last.Demand);
            }
        }

        var pricing = new Pricing(
            cells.ToDictionary(cell => cell, cell => _search.Worth(cell, priceOfLeavingOut)),
            Pending.ToDictionary(demand => demand, demand => _graph[demand].Excess));
        Settle(cancellation);
        return pricing;
    }

    public override IEnumerable<(int Cell, double Load)> PlacementOf(int demand) => _graph.Pieces.Of(demand);

    private protected override bool HasExcess(int demand) => _graph[demand].Excess > 0;

    private protected override Window WindowOf(int demand) => _graph[demand].Window;

    private protected override int ChoicesOf(int demand) => _graph[demand].Set.Machines.Length;

    private protected override void PlaceOrBlock(CancellationToken cancellation)
    {
        if (_search.IsNearOverflow)
            StartOver(cancellation);
        if (!TrimPending())
            return;

        Prepare(cancellation);
        foreach (var demand in Pending)
        {
            if (Place(demand, cancellation) is { } cut)
            {
                _search.Block(cut.Cells);
                Block(cut.Cells, cut.Demands);
                ForgetLastCut();
            }
        }

        TrimPending();
    }

    private protected override void Unblock()
    {
        _search.Unblock(CollectionsMarshal.AsSpan(BlockedCells));
        ForgetLastCut();
    }

    /// <summary>Tries first fit while that has never failed; from its first failure on, everything is placed by price.</summary>
    private void Prepare(CancellationToken cancellation)
    {
        SortPending();
        if (!_priced && !Pending.TrueForAll(demand => _graph.FirstFit(demand, _search.FastestFirst(demand))))
            StartOver(cancellation);
    }

    /// <summary>
    /// Any prices are a valid start. Those that balance the machines over the whole horizon send most load straight to where it
    /// belongs, where equal prices would fill the fastest machines first and leave the rest to long searches.
    /// </summary>
    private Func<int, long> OpeningPrices(CancellationToken cancellation)
    {
        if (Periods == 1)
            return _ => 0;

        // A fraction of the load, so that an overloaded plan has a peak too.
        var totals = Enumerable.Range(0, DemandCount)
            .Select(demand => _graph[demand])
            .GroupBy(d => d.Set)
            .Select(set => (set.Key, default(Window), (long)(set.Sum(d => d.Load) / 16)));
        var whole = LowestPeak.Place(
            [.. totals], [.. _graph.Capacities.Chunk(Periods).Select(cells => (long)cells.Sum())], periods: 1, cancellation);
        return whole is RatedNetwork rated ? rated._search.PriceOf : _ => 0;
    }

    private void StartOver(CancellationToken cancellation)
    {
        var prices = OpeningPrices(cancellation);
        Reopen();
        for (var demand = 0; demand < DemandCount; demand++)
        {
            _graph.Unplace(demand);
            MarkPending(demand);
        }

        _search.ResetPrices(prices);
        _priced = true;
        SortPending();
    }

    /// <summary>Places the demand's excess, or returns the cut that stops it.</summary>
    private Cut? Place(int demand, CancellationToken cancellation)
    {
        while (_graph[demand].Excess > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var free = _search.FindFree(demand, FirstTry(demand, _graph[demand].Window));
            if (free < 0)
                return Prove(_search.ReachedCut());
            _graph.Augment(_search, demand, _search.StepInto(free), free);
        }

        return null;
    }

    /// <summary>Checks that the cut is overloaded at its prices, and keeps them for the next refusal.</summary>
    private Cut Prove(Cut cut)
    {
        ForgetLastCut();
        double capacity = 0, load = 0;
        for (var i = 0; i < cut.Cells.Length; i++)
            capacity += cut.CellPrices![i] * _graph.Capacities[cut.Cells[i]];
        for (var i = 0; i < cut.Demands.Length; i++)
            load += cut.DemandPrices![i] * _graph[cut.Demands[i]].Load;
        if (!(load > capacity))
            throw new SolverException("Rounding left the plan undecided: neither a placement nor prices prove an answer.");

        for (var i = 0; i < cut.Demands.Length; i++)
            _graph[cut.Demands[i]].LastPrice = cut.DemandPrices![i];
        (_lastCut, _lastCutSlack, _lastCutNoise) = (cut, capacity - load, 1e-9 * load);
        return cut;
    }

    private void ForgetLastCut()
    {
        foreach (var demand in _lastCut?.Demands ?? [])
            _graph[demand].LastPrice = 0;
        _lastCut = null;
    }
}
