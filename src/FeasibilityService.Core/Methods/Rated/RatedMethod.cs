using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The method where load depends on the machine: a <see cref="ShareProgram"/> that leaves out the least standard load.</summary>
/// <remarks>
/// Shares that fit every interval prove a yes, and prices prove a no. That inequality is computed afresh from the demands before it is
/// believed. The margin on capacities makes the program find the least of all optimal prices, so the cells that have one are the
/// smallest set with the greatest overload. An addition raises the shortfall exactly when it is confined to those, or makes them more.
/// </remarks>
internal sealed class RatedMethod : Method
{
    private readonly Component _component;
    private readonly CellPrices _closed;
    private readonly double _totalCapacity;
    private List<int> _blocked = [];
    private List<int> _blockedBefore = [];
    private int _blockedVersion;
    private double[] _demandPrices = [];
    private CellPrices _unusable;
    private long _unusableAt = -1;
    private bool _isKnownToFit = true;
    private bool _wasOverloaded;
    private bool _raisedBlockedDemand;

    // The prices of the last refusal by a plan that fitted, and their slack in millionths, kept current. They refuse the like without a
    // search.
    private CellPrices? _lastCut;
    private double _lastSlack;
    private double _lastSlackError;

    public RatedMethod(Component component, Demands demands)
        : base(demands)
    {
        _component = component;
        Program = new ShareProgram(component.Cells, Array.ConvertAll(component.Capacities, c => c.Fine * (1 + Tolerances.Margin)));
        _closed = new CellPrices(component.Cells, Program.Prices());
        _unusable = _closed;
        _totalCapacity = component.Capacities.Sum(capacity => capacity.Fine);

        // With room for the few that quotes open, which would otherwise double the tables.
        var options = 0;
        foreach (ref readonly var demand in demands.All)
            options += demand.Set.Machines.Length;
        Program.MakeRoom(demands.Count + (demands.Count / 8), options + (options / 8));
    }

    public ShareProgram Program { get; }

    public override void Open(int demand) => Program.AddDemand(Demands[demand].Set, Demands[demand].Window);

    public override void Follow(int demand, ExactLoad before, ExactLoad after)
    {
        var rise = after.Fine - before.Fine;
        Program.SetLoad(demand, after.Fine);
        var cost = rise * PriceInLastCut(demand);
        _lastSlack -= cost;
        _lastSlackError += Tolerances.Rounding * (Math.Abs(cost) + Math.Abs(_lastSlack));
        if (rise <= 0)
            return;

        _isKnownToFit = false;
        _raisedBlockedDemand = _raisedBlockedDemand || double.IsInfinity(_unusable.Of(Demands[demand].Set, Demands[demand].Window));
    }

    public override bool Settle(CancellationToken cancellation)
    {
        _wasOverloaded = !Solve(cancellation);
        _raisedBlockedDemand = false;
        if (!_wasOverloaded)
        {
            _unusable = _closed;
        }
        else if (_unusable == _closed || _unusableAt != Program.Pivots)
        {
            _unusable = new CellPrices(Program.Cells, Array.ConvertAll(Program.Prices(), price => price > 0 ? double.PositiveInfinity : 0));
            _unusableAt = Program.Pivots;
        }

        return _wasOverloaded;
    }

    public override bool Fits(CancellationToken cancellation) => FindCut(cancellation) is null;

    public override CellPrices? FindCut(CancellationToken cancellation)
    {
        if (_raisedBlockedDemand)
            return _unusable;
        if (Solve(cancellation) || (_wasOverloaded && _unusableAt == Program.Pivots))
            return null;

        var prices = Program.Prices();
        double highest = 0;
        for (var cell = 0; cell < prices.Length; cell++)
        {
            prices[cell] += _unusable[cell];
            if (double.IsFinite(prices[cell]))
                highest = Math.Max(highest, prices[cell]);
        }

        if (highest == 0)
            return null;
        for (var cell = 0; cell < prices.Length; cell++)
            prices[cell] /= highest;
        var cut = new CellPrices(Program.Cells, prices);
        var slack = cut.Slack(_component.Capacities, Demands.All);
        if (slack >= 0)
            throw new SolverException("Rounding left the plan undecided: neither a placement nor prices prove an answer.");

        _lastCut = _wasOverloaded ? null : cut;
        _lastSlack = (double)slack * 1e6;
        _lastSlackError = (2 * Tolerances.Margin * _totalCapacity) - (Tolerances.Rounding * _lastSlack);
        return cut;
    }

    public override CellPrices Unusable() => _unusable;

    public override Overload Explain()
    {
        _demandPrices = Program.Sheet.PriceDemands(BottleneckPrices());
        var blocked = _blockedBefore;
        blocked.Clear();
        for (var demand = 0; demand < Demands.Count; demand++)
        {
            if (_demandPrices[demand] > 0)
                blocked.Add(demand);
        }

        if (!blocked.SequenceEqual(_blocked))
        {
            _blockedBefore = _blocked;
            _blocked = blocked;
            _blockedVersion++;
        }

        return new Overload(_blocked, _blockedVersion);
    }

    public override double LeftOut() => Program.TotalLeftOut();

    public override CellPrices BottleneckPrices() => new(Program.Cells, Program.Prices());

    public override Pricing Price()
    {
        var reported = Program.Prices();
        if (reported.Contains(double.PositiveInfinity))
            Program.Sheet.PriceClosedCells(Program.Cells, reported);
        return new Pricing(reported, _demandPrices, Program.LeftOut);
    }

    /// <summary>After a refusal the loads are those that were settled, so a yes still stands without a search.</summary>
    public override bool TryRaise(int demand, ExactLoad load, CancellationToken cancellation)
    {
        var cost = (load.Fine - Demands[demand].Load.Fine) * PriceInLastCut(demand);
        if (_isKnownToFit && cost > 0 && cost > _lastSlack + _lastSlackError)
            return false;

        var fits = base.TryRaise(demand, load, cancellation);
        _isKnownToFit |= !_wasOverloaded;
        return fits;
    }

    /// <summary>A demand that can use no cell is no part of the cut's slack.</summary>
    private double PriceInLastCut(int demand) =>
        _lastCut?.Of(Demands[demand].Set, Demands[demand].Window) is { } price && double.IsFinite(price) ? price : 0;

    /// <summary>Says whether all of the load fits.</summary>
    private bool Solve(CancellationToken cancellation)
    {
        if (!_isKnownToFit)
        {
            Program.Solve(cancellation);
            _isKnownToFit = !Program.LeavesOut;
        }

        return _isKnownToFit;
    }
}
