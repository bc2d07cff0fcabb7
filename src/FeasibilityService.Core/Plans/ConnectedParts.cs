using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>Splits demands into groups that share no cell, and finds each group's cells. The cost follows the demands, not the cells.</summary>
internal sealed class ConnectedParts(Cells cells)
{
    // By cell: the position + 1, among the starts, of the windows that start there. All 0 between calls.
    private readonly int[] _startAt = new int[cells.Count];

    /// <summary>Spans are in the order of their cells. Demands without machines form one part.</summary>
    public List<(List<MachineSpan> Spans, List<int> Demands)> Of(Demands all, List<int> demands)
    {
        if (cells.Count == 0)
            return [([], [.. demands])];

        var starts = Starts(all, demands);
        var links = new DisjointSets(starts.Count);
        var ends = new int[starts.Count];
        foreach (var number in demands)
        {
            ref var demand = ref all[number];
            var first = StartOf(demand, 0);
            for (var i = 0; i < demand.Set.Machines.Length; i++)
            {
                var start = StartOf(demand, i);
                links.Join(start, first);
                ends[start] = Math.Max(ends[start], starts[start] + demand.Window.Length - 1);
            }
        }

        // Windows that overlap on a machine are joined, and each start learns how far its run of windows has come.
        for (var start = 1; start < starts.Count; start++)
        {
            if (ends[start - 1] >= starts[start])
            {
                links.Join(start - 1, start);
                ends[start] = Math.Max(ends[start], ends[start - 1]);
            }
        }

        var parts = new List<(List<MachineSpan> Spans, List<int> Demands)>();
        var partOf = new int[starts.Count];
        for (var start = 0; start < starts.Count; start++)
        {
            var root = links.Find(start);
            partOf[start] = root == start ? parts.Count : partOf[root];
            if (root == start)
                parts.Add(([], []));
            Extend(parts[partOf[start]].Spans, starts[start], ends[start]);
        }

        foreach (var demand in demands)
            parts[partOf[StartOf(all[demand], 0)]].Demands.Add(demand);
        starts.ForEach(cell => _startAt[cell] = 0);
        return parts;
    }

    /// <summary>The cells in which some window starts, ascending.</summary>
    private List<int> Starts(Demands all, List<int> demands)
    {
        var starts = new List<int>();
        foreach (var demand in demands)
        {
            foreach (var machine in all[demand].Set.Machines)
            {
                var cell = cells.Of(machine, all[demand].Window.From);
                if (_startAt[cell] == 0)
                    starts.Add(cell);
                _startAt[cell] = 1;
            }
        }

        starts.Sort();
        for (var start = 0; start < starts.Count; start++)
            _startAt[starts[start]] = start + 1;
        return starts;
    }

    private int StartOf(in Demand demand, int alternative) => _startAt[cells.Of(demand.Set.Machines[alternative], demand.Window.From)] - 1;

    private void Extend(List<MachineSpan> spans, int firstCell, int lastCell)
    {
        var span = new MachineSpan(cells.MachineOf(firstCell), new Window(cells.PeriodOf(firstCell), cells.PeriodOf(lastCell)));
        if (spans is [.., var last] && last.Machine == span.Machine && last.Periods.To >= span.Periods.From - 1)
            spans[^1] = span with { Periods = span.Periods with { From = last.Periods.From } };
        else
            spans.Add(span);
    }
}
