using System.Numerics;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>
/// The cuts of the latest refusals, with their slack kept current. Each is a power union that has proved tight, so the next
/// load that exceeds it is refused without a search. Each cut is one bit of a mask.
/// </summary>
internal sealed class RememberedCuts(FlowGraph graph)
{
    private const int Count = 32;

    private readonly long[] _slacks = new long[Count];
    private uint[] _cutsOfCell = [];

    // Worked out when a demand is next touched, and not for all demands whenever a cut is added.
    private (uint Cuts, long AsOf)[] _cutsOfDemand = [];
    private uint _inUse;
    private long _added;

    /// <summary>To be told of every change to a demand that is not blocked.</summary>
    public void Add(int demand, long load)
    {
        for (var cuts = CutsOver(demand); cuts != 0; cuts &= cuts - 1)
            _slacks[BitOperations.TrailingZeroCount(cuts)] -= load;
    }

    /// <summary>Whether some cut that confines the demand has less slack than <paramref name="load"/>.</summary>
    public bool Refuse(int demand, long load)
    {
        for (var cuts = CutsOver(demand); cuts != 0; cuts &= cuts - 1)
        {
            if (_slacks[BitOperations.TrailingZeroCount(cuts)] < load)
                return true;
        }

        return false;
    }

    /// <summary>
    /// <paramref name="slack"/> is the capacity of the cells, less the load that can go nowhere else but to blocked ones.
    /// </summary>
    public void Remember(ReadOnlySpan<int> cells, ReadOnlySpan<int> blocked, long slack)
    {
        // Reusing a bit touches every cell, which only a long search pays for.
        if (cells.Length < graph.Slacks.Length / 128)
            return;

        var cut = (int)(_added++ % Count);
        if (_cutsOfCell.Length == 0)
            _cutsOfCell = new uint[graph.Slacks.Length];
        foreach (ref var cuts in _cutsOfCell.AsSpan())
            cuts &= ~(1u << cut);
        foreach (var cell in cells)
            _cutsOfCell[cell] |= 1u << cut;
        foreach (var cell in blocked)
            _cutsOfCell[cell] |= 1u << cut;
        _slacks[cut] = slack;
        _inUse |= 1u << cut;
    }

    /// <summary>A cut counts on the blocked cells being full, so it holds only while those stay the same.</summary>
    public void Forget() => _inUse = 0;

    private uint CutsOver(int demand)
    {
        if (_inUse == 0)
            return 0;

        Growth.Ensure(ref _cutsOfDemand, demand);
        ref var known = ref _cutsOfDemand[demand];
        if (known.AsOf != _added)
            known = (CutsOverAllCellsOf(graph[demand]), _added);
        return known.Cuts & _inUse;
    }

    private uint CutsOverAllCellsOf(in FlowGraph.Source demand)
    {
        var common = uint.MaxValue;
        for (var i = 0; i < demand.Machines.Length && common != 0; i++)
        {
            foreach (var cuts in _cutsOfCell.AsSpan(graph.Cells.Of(demand.Machines[i], demand.Window)))
                common &= cuts;
        }

        return common;
    }
}
