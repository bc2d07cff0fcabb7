using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// The paper's check (section 2.2): a load counts on its basic power union and on every union above it, and the plan
/// fits when no union has negative slack. A change costs one subtraction for each of those unions.
/// </summary>
/// <remarks>
/// Slacks tell yes from no, but not how far an overloaded plan is short. A flow network, brought up to date only when it is
/// asked, answers that.
/// </remarks>
internal sealed class UnionSlacks(Component component, int[][] above) : Method
{
    private readonly long[] _slacks = [.. component.UnionCapacities];
    private readonly Demand[] _demands = new Demand[above.Length];
    private int _demandCount;
    private int _negativeSlacks;
    private bool _settledOverloaded;
    private FlowNetwork? _network;

    public override Network AsNetwork()
    {
        _network ??= new FlowNetwork(component.Capacities, periods: 1);
        for (var i = 0; i < _demandCount; i++)
        {
            ref var demand = ref _demands[i];
            if (i == _network.DemandCount)
                _network.AddDemand(demand.Set, default);
            if (demand.Load > demand.InNetwork)
                _network.Add(i, demand.Load - demand.InNetwork);
            else if (demand.Load < demand.InNetwork)
                _network.Remove(i, demand.InNetwork - demand.Load);
            demand.InNetwork = demand.Load;
        }

        return _network;
    }

    public override void AddDemand(MachineSet set, Window window) =>
        _demands[_demandCount++] = new Demand { Set = set, Above = above[component.NumberOf(set)] };

    public override void Add(int demand, long load) => Shift(ref _demands[demand], load);

    public override void Remove(int demand, long load) => Shift(ref _demands[demand], -load);

    public override bool Settle(CancellationToken cancellation) =>
        _settledOverloaded = _negativeSlacks > 0 && AsNetwork().Settle(cancellation);

    public override bool Fits(CancellationToken cancellation) =>
        _negativeSlacks == 0 || (_settledOverloaded && AsNetwork().Fits(cancellation));

    public override bool TryAdd(int demand, long load, CancellationToken cancellation)
    {
        if (_negativeSlacks > 0)
            return base.TryAdd(demand, load, cancellation);

        ref var target = ref _demands[demand];
        var slacks = _slacks;
        foreach (var union in target.Above)
        {
            if (slacks[union] < load)
                return false;
        }

        foreach (var union in target.Above)
            slacks[union] -= load;
        target.Load += load;
        return true;
    }

    private void Shift(ref Demand demand, long load)
    {
        var slacks = _slacks;
        long turnedNegative = 0;
        foreach (var union in demand.Above)
        {
            var before = slacks[union];
            var after = slacks[union] = before - load;
            turnedNegative += (after >>> 63) - (before >>> 63);
        }

        _negativeSlacks += (int)turnedNegative;
        demand.Load += load;
    }

    private struct Demand
    {
        public MachineSet Set;
        public int[] Above;
        public long Load;
        public long InNetwork;
    }
}
