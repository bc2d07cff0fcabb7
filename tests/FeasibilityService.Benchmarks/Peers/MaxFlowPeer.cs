using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using Google.OrTools.Graph;

namespace FeasibilityService.Benchmarks.Peers;

/// <summary>
/// OR-Tools' MaxFlow: source → demand → (machine set, period) → (machine, period) → sink. One period needs no demand layer.
/// </summary>
internal sealed class MaxFlowPeer : Peer
{
    private const int Source = 0;
    private const int Sink = 1;
    private const long Unlimited = 1L << 40;

    private readonly MaxFlow _flow = new();
    private readonly Dictionary<(MachineSet, int), int> _setNodes = [];
    private readonly int[] _arcs;
    private readonly long[] _loads;
    private long _total;
    private int _nodes;

    public MaxFlowPeer(StepStream stream)
        : base(stream)
    {
        _nodes = CellNode(Factory.Machines.Count, 0);
        for (var machine = 0; machine < Factory.Machines.Count; machine++)
        {
            for (var period = 0; period < Factory.Periods; period++)
                _flow.AddArcWithCapacity(CellNode(machine, period), Sink, Capacity(machine, period));
        }

        _arcs = [.. Demands.Select(demand => _flow.AddArcWithCapacity(Source, DemandNode(demand), 0))];
        _loads = new long[_arcs.Length];
    }

    public override void Dispose() => _flow.Dispose();

    protected override void SetLoad(int demand, long load)
    {
        _total += load - _loads[demand];
        _flow.SetArcCapacity(_arcs[demand], _loads[demand] = load);
    }

    protected override bool Fits() => _flow.Solve(Source, Sink) == MaxFlow.Status.OPTIMAL && _flow.OptimalFlow() == _total;

    private long Capacity(int machine, int period) => (long)(100 * Factory.Capacity(machine, period));

    private int CellNode(int machine, int period) => 2 + (machine * Factory.Periods) + period;

    private int DemandNode(Demand demand)
    {
        if (demand.Window.Length == 1)
            return SetNode(demand.Set, demand.Window.From);

        var node = _nodes++;
        for (var period = demand.Window.From; period <= demand.Window.To; period++)
            _flow.AddArcWithCapacity(node, SetNode(demand.Set, period), Unlimited);
        return node;
    }

    private int SetNode(MachineSet set, int period)
    {
        if (!_setNodes.TryGetValue((set, period), out var node))
        {
            _setNodes[(set, period)] = node = _nodes++;
            foreach (var machine in set.Machines)
                _flow.AddArcWithCapacity(node, CellNode(machine, period), Capacity(machine, period));
        }

        return node;
    }
}
