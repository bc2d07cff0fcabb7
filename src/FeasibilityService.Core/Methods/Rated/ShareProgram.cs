using System.Diagnostics;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>Standard load that an option places in one period. Options are counted within their demand, from 0.</summary>
public readonly record struct Share(int Demand, int Option, int Period, double Load);

/// <summary>The linear program that shares demands out among machines at the least cost. Periods are not among its variables.</summary>
/// <remarks>
/// <para>
/// Model: a demand's load goes to its options, or is left out at a cost. An option is a machine, a window, the capacity that one unit takes
/// there, and a cost. Rows say that no interval of a machine is overfull (<see cref="Timelines"/>), and exist only while they have a price.
/// Nearly every demand has one option in use, so only the split ones are in the <see cref="Basis"/>, which is as small as the number of
/// rows.
/// </para>
/// <para>
/// With no costs and 1 for leaving out, the optimum is the shortfall. With weights it is an allocation. Unused overtime is a demand too,
/// and leaving it out is working it.
/// </para>
/// <para>
/// Ties would make the <see cref="DualSimplex"/> stall, so each option is perturbed a little: its cost if there are costs, else its ratio
/// as prices see it. Without costs, prices are products of ratios, and keep their precision however far apart the rates are.
/// </para>
/// </remarks>
public sealed class ShareProgram
{
    private readonly Options _options = new();
    private readonly Basis _basis = new();
    private readonly Timelines _timelines;
    private readonly DualSimplex _simplex;
    private readonly double _costPerturbation;
    private ulong _random = 0x9E3779B97F4A7C15;

    /// <summary>
    /// <paramref name="costPerturbation"/> is the most that is added to a cost to break ties, or 0 if machines cost nothing.
    /// </summary>
    public ShareProgram(Cells cells, double[] capacities, double costPerturbation = 0)
    {
        Cells = cells;
        _costPerturbation = costPerturbation;
        _timelines = new Timelines(_basis, cells, capacities);
        var switches = new Switches(_options, _timelines, cells.Periods);
        _simplex = new DualSimplex(_options, _timelines, _basis, switches, hasCosts: costPerturbation > 0);
        Sheet = new PriceSheet(_options, _timelines);
    }

    public Cells Cells { get; }

    /// <summary>So far. The prices change only with this number.</summary>
    public long Pivots => _simplex.Pivots;

    /// <summary>After <see cref="Solve"/>: whether any load is left out.</summary>
    public bool LeavesOut
    {
        get
        {
            for (var arc = _basis.Nodes[Timelines.LeftOut].FirstArc; arc != Basis.None; arc = _basis.Arcs[arc].NextOfSegment)
            {
                if (_basis.Nodes[_basis.Arcs[arc].Demand].Limit > 0)
                    return true;
            }

            return _timelines.Slots[Timelines.LeftOut].Whole.Count > 0;
        }
    }

    internal PriceSheet Sheet { get; }

    /// <summary>Spares a large program the copying of growing step by step.</summary>
    public void MakeRoom(int demands, int options) => _options.MakeRoom(demands, options);

    /// <summary>Opens the next demand, with no load. Its options have to follow at once. Demands are numbered from 0.</summary>
    public int AddDemand(double costOfLeavingOut = 1)
    {
        var demand = _options.AddDemand();
        Add(Timelines.LeftOut, costOfLeavingOut, cost: 0);
        return demand;
    }

    /// <summary>Opens the next demand with an option at no cost on each of the set's machines.</summary>
    public int AddDemand(MachineSet set, Window window, double costOfLeavingOut = 1)
    {
        var demand = AddDemand(costOfLeavingOut);
        for (var i = 0; i < set.Machines.Length; i++)
            AddOption(set.Machines[i], window, set.Ratio(i));
        return demand;
    }

    public void AddOption(int machine, Window window, double ratio, double cost = 0)
    {
        Debug.Assert(ratio > 0 && (cost == 0 || _costPerturbation > 0), "An option takes capacity, and costs need their perturbation.");
        Add(_timelines.SlotOf(machine, window), ratio, cost);
    }

    /// <summary>Never searches.</summary>
    public void SetLoad(int number, double load)
    {
        ref var demand = ref _options.Demands[number];
        if (demand.Node != Basis.None)
        {
            demand.Load = load;
            _basis.Nodes[demand.Node].Limit = load;
            _basis.Touch(demand.Node);
            return;
        }

        // Pivots pass over a demand that has no load.
        _simplex.Assign(number, demand.Load == 0 ? Cheapest(demand) : demand.Key, load);
    }

    /// <summary>The same cells have to be closed as before.</summary>
    public void SetCapacities(double[] capacities) => _timelines.SetCapacities(capacities);

    /// <summary>Goes on from the last basis. After a cancellation it can be called again; after any other exception it cannot.</summary>
    public void Solve(CancellationToken cancellation)
    {
        var limit = Pivots + 10_000 + (20L * (_options.Count + Cells.Count));
        while (_simplex.TryPivot())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Pivots > limit)
                throw new SolverException("Rounding left the plan undecided: the search for prices went round in circles.");
        }
    }

    /// <summary>By cell, what one more unit of capacity would save. A closed cell's price is infinite.</summary>
    public double[] Prices()
    {
        var prices = new double[Cells.Count];
        for (var cell = 0; cell < prices.Length; cell++)
            prices[cell] = _timelines.Capacities[cell] > 0 ? PriceOf(_timelines.SegmentOf(cell)) : double.PositiveInfinity;
        return prices;
    }

    /// <summary>What one more unit of the demand would cost.</summary>
    public double MarginalCost(int demand)
    {
        ref var key = ref _options.All[_options.Demands[demand].Key];
        return key.Cost + (key.Ratio * PriceOf(_timelines.Slots[key.Slot].Segment));
    }

    /// <summary>After <see cref="Solve"/>.</summary>
    public double LeftOut(int number)
    {
        ref var demand = ref _options.Demands[number];
        if (demand.Node != Basis.None)
            return FlowOn(demand.First, demand.Node);
        return demand.Key == demand.First ? demand.Load : 0;
    }

    /// <summary>After <see cref="Solve"/>, where leaving out costs 1.</summary>
    internal double TotalLeftOut()
    {
        var total = _timelines.Slots[Timelines.LeftOut].Whole.Value;
        for (var arc = _basis.Nodes[Timelines.LeftOut].FirstArc; arc != Basis.None; arc = _basis.Arcs[arc].NextOfSegment)
            total += _basis.Arcs[arc].Flow;
        return total;
    }

    /// <summary>After <see cref="Solve"/>: puts each machine's shares into periods, earliest due first.</summary>
    public IEnumerable<Share> Place()
    {
        var fill = new FreeCapacity(Cells.Periods);
        var shares = new List<Share>();
        for (var machine = 0; machine < Cells.Machines; machine++)
        {
            shares.Clear();
            _timelines.Capacities.AsSpan(Cells.Of(machine, 0), Cells.Periods).CopyTo(fill.Free);
            fill.Start(0, Cells.Periods - 1);
            foreach (var slot in _timelines.Slots.OfMachine(machine))
            {
                for (var option = _timelines.Slots[slot].FirstOption; option >= 0; option = _options.All[option].NextOfSlot)
                {
                    var demand = _options.Demands[_options.All[option].Demand];
                    var whole = demand.Key == option ? demand.Load : 0;
                    Place(option, demand.Node == Basis.None ? whole : FlowOn(option, demand.Node), fill, shares);
                }
            }

            foreach (var share in shares)
                yield return share;
        }
    }

    private void Add(int slot, double ratio, double cost)
    {
        // Xorshift: the same perturbations in every run, so that the same input gives the same result.
        _random ^= _random << 13;
        _random ^= _random >> 7;
        _random ^= _random << 17;
        var share = (_random >> 40) / (double)(1 << 24);

        _options.Add(new Options.Option
        {
            Slot = slot,
            NextOfSlot = _timelines.Prepend(slot, _options.Count),
            Ratio = ratio,
            Cost = cost + (share * _costPerturbation),
            Perturbation = _costPerturbation > 0 ? 0 : (float)(share * Tolerances.Perturbation),
        });
    }

    private int Cheapest(in Options.Group demand)
    {
        var cheapest = (Option: demand.First, Price: double.PositiveInfinity);
        for (var number = demand.First; number < demand.End; number++)
        {
            ref var option = ref _options.All[number];
            var price = option.Cost + (option.PricedRatio * _basis.Nodes[_timelines.Slots[option.Slot].Segment].Price);
            if (price < cheapest.Price)
                cheapest = (number, price);
        }

        return cheapest.Option;
    }

    /// <summary>For an option of a split demand. A flow that is negative by rounding counts as none.</summary>
    private double FlowOn(int option, int node)
    {
        var arc = _basis.Nodes[node].FirstArc;
        while (arc != Basis.None && _basis.Arcs[arc].Option != option)
            arc = _basis.Arcs[arc].NextOfDemand;
        return arc == Basis.None ? 0 : Math.Max(0, _basis.Arcs[arc].Flow);
    }

    private double PriceOf(int segment) => _costPerturbation > 0 ? _basis.Nodes[segment].Price : _basis.Nodes[segment].Gain;

    /// <summary>What finds no room is rounding, and is dropped.</summary>
    private void Place(int number, double load, FreeCapacity fill, List<Share> shares)
    {
        ref var option = ref _options.All[number];
        var window = _timelines.Slots[option.Slot].Window;
        var position = number - _options.Demands[option.Demand].First - 1;
        var left = load * option.Ratio;
        for (var period = fill.Next(window.From); period <= window.To && left > 0; period = fill.Next(period))
        {
            var taken = fill.Take(period, left);
            shares.Add(new Share(option.Demand, position, period, taken / option.Ratio));
            left -= taken;
        }
    }
}
