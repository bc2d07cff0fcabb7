using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>
/// Demands, cells and the load placed between them, in exact integers. Arcs are implicit: a demand reaches its machines × its
/// window. No sum exceeds the total load or the total capacity, which the caller keeps within a long.
/// </summary>
internal sealed class FlowGraph
{
    private readonly Dictionary<MachineSet, int>? _setNumbers;
    private readonly CellBits _free;
    private Source[] _demands = new Source[4];

    public FlowGraph(Cells cells)
    {
        Cells = cells;
        Slacks = new long[cells.Count];
        Pieces = new Pieces(cells.Count);
        _free = new CellBits(cells.Count);

        // With one period, no two demands have much to share.
        _setNumbers = cells.Periods > 1 ? new(ReferenceEqualityComparer.Instance) : null;
    }

    public Cells Cells { get; }

    /// <summary>By cell. Changed only through <see cref="Free"/> and <see cref="Take"/>.</summary>
    public long[] Slacks { get; }

    public Pieces Pieces { get; }

    public int DemandCount { get; private set; }

    public int SetCount => _setNumbers?.Count ?? DemandCount;

    public ref Source this[int demand] => ref _demands[demand];

    public void AddDemand(MachineSet set, Window window)
    {
        _setNumbers?.TryAdd(set, _setNumbers.Count);
        Growth.Ensure(ref _demands, DemandCount);
        _demands[DemandCount] = new Source { Machines = set.Machines, Window = window, Set = _setNumbers?[set] ?? DemandCount };
        Pieces.AddDemand(DemandCount++);
    }

    public void Free(int cell, long capacity)
    {
        Slacks[cell] += capacity;
        if (Slacks[cell] > 0)
            _free.Set(cell);
    }

    /// <summary>Gives the demand up to <paramref name="limit"/> of the cell's free capacity, and returns how much.</summary>
    public long Take(int demand, int cell, long limit)
    {
        var taken = Math.Min(limit, Slacks[cell]);
        if (taken > 0)
        {
            Pieces.Add(demand, cell, taken);
            Slacks[cell] -= taken;
            if (Slacks[cell] == 0)
                _free.Clear(cell);
        }

        return taken;
    }

    /// <summary>As <see cref="Take"/>, from all of the demand's machines in these periods, earliest first.</summary>
    public long TakeEarliest(int demand, Window periods, long limit)
    {
        var left = limit;
        var machines = _demands[demand].Machines;
        while (left > 0 && FirstFreePeriod(demand, periods) is var period and >= 0)
        {
            for (var i = 0; i < machines.Length && left > 0; i++)
                left -= Take(demand, Cells.Of(machines[i], period), left);
        }

        return limit - left;
    }

    /// <summary>The first of these periods in which one of the demand's machines has free capacity, or -1.</summary>
    public int FirstFreePeriod(int demand, Window periods)
    {
        var (from, to) = periods;
        var first = -1;
        foreach (var machine in _demands[demand].Machines)
        {
            var offset = Cells.Of(machine, 0);
            var period = _free.NextSet(offset + from, offset + to) - offset;
            if (period == from)
                return from;
            if (period <= to)
            {
                first = period;
                to = period - 1;
            }
        }

        return first;
    }

    /// <summary>A demand as the graph knows it.</summary>
    internal struct Source
    {
        public int[] Machines;
        public Window Window;

        /// <summary>Load that is not placed.</summary>
        public long Excess;

        /// <summary>The same number for demands on the same machines.</summary>
        public int Set;
    }
}
