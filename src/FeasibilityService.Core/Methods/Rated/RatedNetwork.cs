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
    // Rounding must not refuse a plan that fits exactly. The margin is on capacities, so small orders cannot each claim it anew.
    private const double Margin = 1 + 1e-11;
    private const double Dust = 1e-14;

    private readonly double[] _slacks;
    private readonly Pieces<double> _pieces;
    private readonly PriceSearch _search;
    private double[] _capacities;
    private Demand[] _demands = new Demand[4];
    private bool _priced;

    // The prices of the last refusal, and what is left of the capacity at those prices.
    private Cut? _lastCut;
    private double _lastCutSlack;
    private double _lastCutNoise;

    public RatedNetwork(double[] capacities, int periods)
        : base(periods)
    {
        _capacities = capacities;
        _slacks = [.. capacities.Select(capacity => capacity * Margin)];
        _pieces = new Pieces<double>(capacities.Length);
        _search = new PriceSearch(_slacks, _pieces, periods);
    }

    public override void AddDemand(MachineSet set, Window window)
    {
        var demand = OpenDemand();
        Growth.Ensure(ref _demands, demand);
        _demands[demand] = new Demand { Set = set, Window = window };
        _pieces.AddDemand(demand);
        _search.AddDemand(demand, set, window);
    }

    public override void Widen(long[] capacities)
    {
        for (var cell = 0; cell < capacities.Length; cell++)
            _slacks[cell] += (capacities[cell] - _capacities[cell]) * Margin;
        _capacities = Array.ConvertAll(capacities, capacity => (double)capacity);
        ForgetLastCut();
    }

    public override void Add(int demand, long load) => SetLoad(demand, _demands[demand].Load + load);

    public override void Remove(int demand, long load) => SetLoad(demand, _demands[demand].Load - load);

    public override bool TryAdd(int demand, long load, CancellationToken cancellation) =>
        TryRaise(demand, _demands[demand].Load + load, cancellation);

    public void SetLoad(int demand, double load)
    {
        ref var target = ref _demands[demand];
        var rise = load - target.Load;
        target.Load = load;
        _lastCutSlack -= rise * target.LastPrice;
        if (rise > 0)
        {
            target.Excess += rise;
            MarkPending(demand);
        }
        else if (rise < 0)
        {
            Shed(demand);
        }
    }

    /// <summary>As <see cref="TryAdd"/>, to a total that need not be whole.</summary>
    public bool TryRaise(int demand, double load, CancellationToken cancellation)
    {
        Settle(cancellation);
        var (before, price) = (_demands[demand].Load, _demands[demand].LastPrice);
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
            while (_demands[demand].Excess > 0 && _search.FindDearest(demand, priceOfLeavingOut) is var last && last.Demand != demand)
            {
                cancellation.ThrowIfCancellationRequested();
                Augment(demand, last, free: -1);
            }
        }

        var pricing = new Pricing(
            cells.ToDictionary(cell => cell, cell => _search.Worth(cell, priceOfLeavingOut)),
            Pending.ToDictionary(demand => demand, demand => _demands[demand].Excess));
        Settle(cancellation);
        return pricing;
    }

    public override IEnumerable<(int Cell, double Load)> PlacementOf(int demand) => _pieces.Of(demand);

    private protected override bool HasExcess(int demand) => _demands[demand].Excess > 0;

    private protected override Window WindowOf(int demand) => _demands[demand].Window;

    private protected override int ChoicesOf(int demand) => _demands[demand].Set.Machines.Length;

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

    /// <summary>Takes away what the demand has beyond its load: first its excess, then placed load.</summary>
    private void Shed(int demand)
    {
        ref var target = ref _demands[demand];

        // Measured against the exact load, so that rounding does not build up over a session's life.
        double surplus = -target.Load;
        for (var piece = _pieces.FirstOfDemand(demand); piece != 0; piece = _pieces[piece].NextOfDemand)
            surplus += _pieces[piece].Amount;
        if (Math.Abs(surplus) <= Dust * target.Load)
            surplus = 0;

        target.Excess = Math.Max(0, -surplus);
        for (var left = target.Load == 0 ? double.MaxValue : surplus; left > 0 && _pieces.FirstOfDemand(demand) is var piece and not 0;)
            left -= Vacate(piece, left);
        NoteRemoval(demand, freedCapacity: surplus > 0);
        if (target.Excess > 0)
            MarkPending(demand);
    }

    /// <summary>Tries first fit while that has never failed; from its first failure on, everything is placed by price.</summary>
    private void Prepare(CancellationToken cancellation)
    {
        SortPending();
        if (!_priced && !Pending.TrueForAll(FirstFit))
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
        var totals = _demands
            .Take(DemandCount)
            .GroupBy(d => d.Set)
            .Select(set => (set.Key, default(Window), (long)(set.Sum(d => d.Load) / 16)));
        var whole = LowestPeak.Place(
            [.. totals], [.. _capacities.Chunk(Periods).Select(cells => (long)cells.Sum())], periods: 1, cancellation);
        return whole is RatedNetwork rated ? rated._search.PriceOf : _ => 0;
    }

    private void StartOver(CancellationToken cancellation)
    {
        var prices = OpeningPrices(cancellation);
        Reopen();
        for (var demand = 0; demand < DemandCount; demand++)
        {
            while (_pieces.FirstOfDemand(demand) is var piece and not 0)
                Vacate(piece, double.MaxValue);
            _demands[demand].Excess = _demands[demand].Load;
            MarkPending(demand);
        }

        _search.ResetPrices(prices);
        _priced = true;
        SortPending();
    }

    private bool FirstFit(int demand)
    {
        ref var target = ref _demands[demand];
        foreach (var alternative in _search.FastestFirst(demand))
        {
            var offset = target.Set.Machines[alternative] * Periods;
            for (var cell = offset + target.Window.From; cell <= offset + target.Window.To && target.Excess > 0; cell++)
            {
                var taken = Math.Min(target.Excess, _slacks[cell] / target.Set.Ratio(alternative));
                if (taken > 0)
                {
                    Occupy(demand, cell, alternative, taken);
                    target.Excess -= taken;
                }
            }
        }

        return target.Excess == 0;
    }

    /// <summary>Places the demand's excess, or returns the cut that stops it.</summary>
    private Cut? Place(int demand, CancellationToken cancellation)
    {
        while (_demands[demand].Excess > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var free = _search.FindFree(demand, FirstTry(demand, _demands[demand].Window));
            if (free < 0)
                return Prove(_search.ReachedCut());
            Augment(demand, _search.StepInto(free), free);
        }

        return null;
    }

    /// <summary>
    /// Moves load along the path that the search found, from its last step back to the source. That step leads into a free
    /// cell or, if <paramref name="free"/> is -1, out of the plan.
    /// </summary>
    private void Augment(int source, PriceSearch.Step last, int free)
    {
        // Each mover shifts `gain` times what the last one does: just enough to fill the room made for it.
        var limit = free < 0 ? double.MaxValue : _slacks[free] / Ratio(last);
        var gain = 1.0;
        for (var step = last; step.Demand != source;)
        {
            ref var left = ref _pieces[step.Leaves];
            limit = Math.Min(limit, left.Amount / gain);
            gain *= _demands[step.Demand].Set.Ratio(left.Alternative) / Ratio(step = _search.StepInto(left.Cell));
        }

        ref var excess = ref _demands[source].Excess;
        var amount = Math.Min(limit, excess / gain);
        if (free >= 0)
        {
            Occupy(last.Demand, free, last.Alternative, amount);
        }
        else
        {
            _demands[last.Demand].Excess += amount;
            MarkPending(last.Demand);
        }

        for (var step = last; step.Demand != source;)
        {
            var left = _pieces[step.Leaves];
            Vacate(step.Leaves, amount * (1 + Dust));
            amount *= _demands[step.Demand].Set.Ratio(left.Alternative) / Ratio(step = _search.StepInto(left.Cell));
            Occupy(step.Demand, left.Cell, step.Alternative, amount);
        }

        excess = amount * (1 + (100 * Dust)) >= excess ? 0 : excess - amount;
    }

    private double Ratio(PriceSearch.Step step) => _demands[step.Demand].Set.Ratio(step.Alternative);

    private void Occupy(int demand, int cell, int alternative, double amount)
    {
        _pieces.Add(demand, cell, amount, alternative);
        var slack = _slacks[cell] - (amount * _demands[demand].Set.Ratio(alternative));
        _slacks[cell] = slack <= Dust * _capacities[cell] ? 0 : slack;
    }

    private double Vacate(int piece, double most)
    {
        var held = _pieces[piece];
        var amount = Math.Min(most, held.Amount);
        _pieces.Subtract(piece, amount);
        _slacks[held.Cell] = _pieces.FirstOfCell(held.Cell) == 0
            ? _capacities[held.Cell] * Margin
            : _slacks[held.Cell] + (amount * _demands[held.Demand].Set.Ratio(held.Alternative));
        return amount;
    }

    /// <summary>Checks that the cut is overloaded at its prices, and keeps them for the next refusal.</summary>
    private Cut Prove(Cut cut)
    {
        ForgetLastCut();
        double capacity = 0, load = 0;
        for (var i = 0; i < cut.Cells.Length; i++)
            capacity += cut.CellPrices![i] * _capacities[cut.Cells[i]];
        for (var i = 0; i < cut.Demands.Length; i++)
            load += cut.DemandPrices![i] * _demands[cut.Demands[i]].Load;
        if (!(load > capacity))
            throw new SolverException("Rounding left the plan undecided: neither a placement nor prices prove an answer.");

        for (var i = 0; i < cut.Demands.Length; i++)
            _demands[cut.Demands[i]].LastPrice = cut.DemandPrices![i];
        (_lastCut, _lastCutSlack, _lastCutNoise) = (cut, capacity - load, 1e-9 * load);
        return cut;
    }

    private void ForgetLastCut()
    {
        foreach (var demand in _lastCut?.Demands ?? [])
            _demands[demand].LastPrice = 0;
        _lastCut = null;
    }

    private struct Demand
    {
        public MachineSet Set;
        public Window Window;
        public double Load;
        public double Excess;
        public double LastPrice;
    }
}
