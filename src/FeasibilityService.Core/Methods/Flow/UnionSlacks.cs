using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>
/// The paper's check (section 2.2): a load counts on its basic power union and on every union above it, and the plan
/// fits when no union has negative slack. A change costs one subtraction for each of those unions.
/// </summary>
/// <remarks>
/// Slacks tell yes from no, but not how far an overloaded plan is short, and they know only the sets of the routings. A flow network,
/// brought up to date only when it is asked, answers the rest: explanations, quotes, and plans with an order fixed to a machine.
/// </remarks>
internal sealed class UnionSlacks(Component component, Demands demands, int[][] above) : Method(demands)
{
    private readonly long[] _slacks = [.. component.UnionCapacities];
    private long[] _inNetwork = [];
    private FlowNetwork? _network;
    private int _negativeSlacks;
    private long _loadOnOtherSets;

    private bool SlacksSayYes => _negativeSlacks == 0 && _loadOnOtherSets == 0;

    public override void Open(int demand)
    {
    }

    public override void Follow(int demand, ExactLoad before, ExactLoad after)
    {
        var rise = after.Floor - before.Floor;
        var set = Demands[demand].Set.Number;
        if (set < 0)
        {
            _loadOnOtherSets += rise;
            return;
        }

        var slacks = _slacks;
        long turnedNegative = 0;
        foreach (var union in above[set])
        {
            var slack = slacks[union];
            slacks[union] = slack - rise;
            turnedNegative += ((slack - rise) >>> 63) - (slack >>> 63);
        }

        _negativeSlacks += (int)turnedNegative;
    }

    // A network that was overloaded has to hear that it no longer is, or it would judge later additions against that overload.
    public override bool Settle(CancellationToken cancellation) =>
        (!SlacksSayYes || _network is { IsOverloaded: true }) && Network().Settle(cancellation);

    public override bool Fits(CancellationToken cancellation) =>
        SlacksSayYes || ((_loadOnOtherSets > 0 || _network is { IsOverloaded: true }) && Network().Fits(cancellation));

    public override CellPrices? FindCut(CancellationToken cancellation) => SlacksSayYes ? null : Network().FindCut(cancellation);

    public override CellPrices Unusable() => Network().Unusable();

    public override double LeftOut() => Network().LeftOut();

    public override Overload Explain() => Network().Overload;

    public override bool TryRaise(int demand, ExactLoad load, CancellationToken cancellation)
    {
        ref var target = ref Demands[demand];
        if (!SlacksSayYes || target.Set.Number < 0)
            return base.TryRaise(demand, load, cancellation);

        var rise = load.Floor - target.Load.Floor;
        var slacks = _slacks;
        var unions = above[target.Set.Number];
        foreach (var union in unions)
        {
            if (slacks[union] < rise)
                return false;
        }

        foreach (var union in unions)
            slacks[union] -= rise;
        target.Load = load;
        return true;
    }

    private FlowNetwork Network()
    {
        _network ??= new FlowNetwork(component.Cells, Array.ConvertAll(component.Capacities, capacity => capacity.Ceil));
        Growth.Ensure(ref _inNetwork, Demands.Count);
        for (var demand = 0; demand < Demands.Count; demand++)
        {
            if (demand == _network.DemandCount)
                _network.AddDemand(Demands[demand].Set, default);
            var load = Demands[demand].Load.Floor;
            _network.Change(demand, load - _inNetwork[demand]);
            _inNetwork[demand] = load;
        }

        return _network;
    }
}
