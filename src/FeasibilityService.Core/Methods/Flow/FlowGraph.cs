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
    private Demand[] _demands = new Demand[4];

    public FlowGraph(int cellCount, int periods)
    {
        Periods = periods;
        Slacks = new long[cellCount];
        Pieces = new Pieces<long>(cellCount);
        _free = new CellBits(cellCount);

        // With one period, no two demands have much to share.
        _setNumbers = periods > 1 ? new(ReferenceEqualityComparer.Instance) : null;
    }

    public int Periods { get; }

    /// <summary>By cell. Changed only through <see cref="Free"/> and <see cref="Take"/>.</summary>
    public long[] Slacks { get; }

    public Pieces<long> Pieces { get; }

    public int DemandCount { get; private set; }

    public int SetCount => _setNumbers?.Count ?? DemandCount;

    public ref Demand this[int demand] => ref _demands[demand];

    public void AddDemand(MachineSet set, Window window)
    {
        _setNumbers?.TryAdd(set, _setNumbers.Count);
        Growth.Ensure(ref _demands, DemandCount);
        _demands[DemandCount] = new Demand { Machines = set.Machines, Window = window, Set = _setNumbers?[set] ?? DemandCount };
        Pieces.AddDemand(DemandCount++);
    }

    public void Free(int cell, long capacity)
    {
        if ((Slacks[cell] += capacity) > 0)
            _free.Set(cell);
    }

    /// <summary>Gives the demand up to <paramref name="limit"/> of the cell's free capacity, and returns how much.</summary>
    public long Take(int demand, int cell, long limit)
    {
        var taken = Math.Min(limit, Slacks[cell]);
        if (taken > 0)
        {
            Pieces.Add(demand, cell, taken);
            if ((Slacks[cell] -= taken) == 0)
                _free.Clear(cell);
        }

        return taken;
    }

    /// <summary>As <see cref="Take"/>, from all of the demand's machines in these periods, earliest first.</summary>
    public long TakeEarliest(int demand, Window periods, long limit)
    {
        var left = limit;
        while (left > 0 && FirstFreePeriod(demand, periods) is var period and >= 0)
        {
            foreach (var machine in _demands[demand].Machines)
            {
                if ((left -= Take(demand, (machine * Periods) + period, left)) == 0)
                    break;
            }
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
            var offset = machine * Periods;
            var period = _free.NextSet(offset + from, offset + to) - offset;
            if (period == from)
                return from;
            if (period <= to)
                (first, to) = (period, period - 1);
        }

        return first;
    }

    internal struct Demand
    {
        public int[] Machines;
        public Window Window;

        /// <summary>Load that is not placed.</summary>
        public long Excess;

        /// <summary>The same number for demands on the same machines.</summary>
        public int Set;
    }
}
