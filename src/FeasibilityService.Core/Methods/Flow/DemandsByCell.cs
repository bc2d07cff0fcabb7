using System.Runtime.InteropServices;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>The graph's arcs backwards: the demands that reach a cell, each handed out once between resets.</summary>
/// <remarks>
/// Demands are grouped by machine set and first period, the latest last period first. Those in a group that cover a period are
/// then a prefix of it, and a cursor remembers how much of the group has been handed out.
/// </remarks>
internal sealed class DemandsByCell
{
    private readonly FlowGraph _graph;
    private readonly int[] _demands;
    private readonly List<int>?[] _setsOfMachine;
    private readonly Set[] _sets;
    private readonly Group[] _groups;
    private readonly List<int> _taken = [];

    public DemandsByCell(FlowGraph graph)
    {
        _graph = graph;
        _demands = [.. Enumerable.Range(0, graph.DemandCount)];
        var keys = Array.ConvertAll(
            _demands, d => ((long)graph[d].Set << 32) | ((long)graph[d].Window.From << 16) | (ushort)~graph[d].Window.To);
        Array.Sort(keys, _demands);

        _setsOfMachine = new List<int>?[graph.Cells.Machines];
        _sets = new Set[graph.SetCount];
        var groups = new List<Group>();
        for (var i = 0; i < keys.Length; i++)
        {
            var demand = graph[_demands[i]];
            ref var set = ref _sets[demand.Set];
            if (set.Longest == 0)
            {
                set = new Set { FirstGroup = groups.Count, Asked = new CellBits(graph.Cells.Periods) };
                foreach (var machine in demand.Machines)
                    (_setsOfMachine[machine] ??= []).Add(demand.Set);
            }

            if (i == 0 || keys[i] >> 16 != keys[i - 1] >> 16)
                groups.Add(new Group { From = demand.Window.From, Start = i });
            CollectionsMarshal.AsSpan(groups)[^1].End = i + 1;
            set.EndGroup = groups.Count;
            set.Longest = Math.Max(set.Longest, demand.Window.Length);
        }

        _groups = [.. groups];
    }

    public int DemandCount => _demands.Length;

    public void Reset()
    {
        foreach (var set in _sets)
            set.Asked.ClearAll();
        foreach (ref var group in _groups.AsSpan())
            Advance(ref group, group.Start);
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<int> TakeThoseOver(int cell)
    {
        _taken.Clear();
        var period = _graph.Cells.PeriodOf(cell);
        foreach (var number in CollectionsMarshal.AsSpan(_setsOfMachine[_graph.Cells.MachineOf(cell)]))
        {
            ref var set = ref _sets[number];
            if (set.Asked[period])
                continue;

            set.Asked.Set(period);
            var groups = _groups.AsSpan(set.FirstGroup..set.EndGroup);
            var first = groups.BinarySearch(new StartingAt(period - set.Longest + 1));
            for (var i = first < 0 ? ~first : first; i < groups.Length && groups[i].From <= period; i++)
            {
                for (ref var group = ref groups[i]; group.NextTo >= period; Advance(ref group, group.Next + 1))
                    _taken.Add(_demands[group.Next]);
            }
        }

        return CollectionsMarshal.AsSpan(_taken);
    }

    private void Advance(ref Group group, int next)
    {
        group.Next = next;
        group.NextTo = next < group.End ? _graph[_demands[next]].Window.To : -1;
    }

    private struct Set
    {
        public int FirstGroup;
        public int EndGroup;
        public int Longest;
        public CellBits Asked;
    }

    private struct Group
    {
        public int From;
        public int Start;
        public int End;
        public int Next;
        public int NextTo;
    }

    private readonly struct StartingAt(int from) : IComparable<Group>
    {
        public int CompareTo(Group other) => from - other.From;
    }
}
