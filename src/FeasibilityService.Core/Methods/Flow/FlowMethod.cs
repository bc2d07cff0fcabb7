using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>The method where all of an operation's machines take the same load: a maximum flow, in whole millionths.</summary>
/// <remarks>
/// The network is on <see cref="Pools"/> until a demand tells a pool's machines apart. It then stays as it is, and the next search
/// replaces it with one on the machines themselves.
/// </remarks>
internal sealed class FlowMethod(Component component, Demands demands, int patience = FlowNetwork.UsualPatience) : Method(demands)
{
    private Pools? _pools = component.Pools;
    private FlowNetwork _network = NetworkOn(component, component.Pools, patience);
    private bool _mustUnmerge;

    // The loads that have changed since an overloaded network settled, as they were then. Its successor judges additions against those.
    private Dictionary<int, long>? _settledLoads;

    public override void Open(int demand)
    {
        var set = _pools is null ? Demands[demand].Set : _pools.Merge(Demands[demand].Set);
        _mustUnmerge |= set is null;
        if (!_mustUnmerge)
            _network.AddDemand(set!, Demands[demand].Window);
    }

    public override void Follow(int demand, ExactLoad before, ExactLoad after)
    {
        if (_pools is not null && _network.IsOverloaded)
            (_settledLoads ??= []).TryAdd(demand, before.Floor);
        if (!_mustUnmerge)
            _network.Change(demand, after.Floor - before.Floor);
    }

    public override bool Settle(CancellationToken cancellation)
    {
        var isOverloaded = Network(cancellation).Settle(cancellation);
        _settledLoads = null;
        return isOverloaded;
    }

    public override bool Fits(CancellationToken cancellation) => Network(cancellation).Fits(cancellation);

    public override CellPrices? FindCut(CancellationToken cancellation) =>
        Network(cancellation).FindCut(cancellation) is { } cut ? OnMachines(cut) : null;

    public override CellPrices Unusable() => OnMachines(_network.Unusable());

    public override double LeftOut() => _network.LeftOut();

    // Both networks count their versions from 0.
    public override Overload Explain() => _network.Overload with { Version = (2 * _network.Overload.Version) + (_pools is null ? 1 : 0) };

    public override bool TryRaise(int demand, ExactLoad load, CancellationToken cancellation)
    {
        Settle(cancellation);
        return !_network.IsKnownToRefuse(demand, load.Floor - Demands[demand].Load.Floor) && base.TryRaise(demand, load, cancellation);
    }

    private static FlowNetwork NetworkOn(Component component, Pools? pools, int patience)
    {
        var cells = pools?.Cells ?? component.Cells;
        var capacities = new long[cells.Count];
        for (var cell = 0; cell < component.Cells.Count; cell++)
            capacities[pools?.CellOf(cell) ?? cell] += component.Capacities[cell].Ceil;
        return new FlowNetwork(cells, capacities) { Patience = patience };
    }

    private FlowNetwork Network(CancellationToken cancellation)
    {
        if (!_mustUnmerge)
            return _network;

        var network = NetworkOn(component, pools: null, patience);
        for (var demand = 0; demand < Demands.Count; demand++)
        {
            var (set, window, load) = Demands[demand];
            network.AddDemand(set, window);
            network.Change(demand, _settledLoads?.GetValueOrDefault(demand, load.Floor) ?? load.Floor);
        }

        if (_network.IsOverloaded)
            network.Settle(cancellation);
        foreach (var (demand, load) in _settledLoads ?? [])
            network.Change(demand, Demands[demand].Load.Floor - load);
        _pools = null;
        _mustUnmerge = false;
        return _network = network;
    }

    private CellPrices OnMachines(CellPrices prices)
    {
        if (_pools is null)
            return prices;

        var ofCell = new double[component.Cells.Count];
        for (var cell = 0; cell < ofCell.Length; cell++)
            ofCell[cell] = component.Capacities[cell] == default ? double.PositiveInfinity : prices[_pools.CellOf(cell)];
        return new CellPrices(component.Cells, ofCell);
    }
}
