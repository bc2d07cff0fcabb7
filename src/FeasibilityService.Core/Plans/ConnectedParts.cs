using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// Splits demands into groups that share no cell, and finds each group's cells. The cost follows the demands, not the cells.
/// </summary>
internal sealed class ConnectedParts(Cells cells)
{
    // By cell: the position + 1, among the starts, of the windows that start there. All 0 between calls.
    private readonly int[] _startAt = new int[cells.Count];
    private (int FirstCell, int LastCell, int Anchor)[] _windows = [];
    private int _windowCount;

    /// <summary>Spans are in the order of their cells. Demands without machines form one part.</summary>
    public List<(List<MachineSpan> Spans, List<int> Demands)> Of(Demands all, List<int> demands)
    {
        if (cells.Count == 0)
            return [([], [.. demands])];

        var starts = Flatten(all, demands);
        var links = new DisjointSets(starts.Count);
        var ends = new int[starts.Count];
        foreach (var (firstCell, lastCell, anchor) in _windows.AsSpan(0, _windowCount))
        {
            var start = _startAt[firstCell] - 1;
            links.Join(start, _startAt[anchor] - 1);
            ends[start] = Math.Max(ends[start], lastCell);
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

        if (parts.Count == 1)
            parts[0].Demands.AddRange(demands);
        foreach (var demand in parts.Count == 1 ? [] : demands)
            parts[partOf[_startAt[AnchorOf(all[demand])] - 1]].Demands.Add(demand);
        starts.ForEach(cell => _startAt[cell] = 0);
        return parts;
    }

    /// <summary>Lists each demand's window on each of its machines, and returns the cells in which some start, ascending.</summary>
    private List<int> Flatten(Demands all, List<int> demands)
    {
        var starts = new List<int>();
        _windowCount = 0;
        foreach (var number in demands)
        {
            ref var demand = ref all[number];
            var anchor = AnchorOf(demand);
            Growth.Ensure(ref _windows, _windowCount + demand.Set.Machines.Length);
            foreach (var machine in demand.Set.Machines)
            {
                var cell = cells.Of(machine, demand.Window.From);
                _windows[_windowCount++] = (cell, cell + demand.Window.Length - 1, anchor);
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

    /// <summary>The cell that stands for the demand.</summary>
    private int AnchorOf(in Demand demand) => cells.Of(demand.Set.Machines[0], demand.Window.From);

    private void Extend(List<MachineSpan> spans, int firstCell, int lastCell)
    {
        var span = new MachineSpan(cells.MachineOf(firstCell), new Window(cells.PeriodOf(firstCell), cells.PeriodOf(lastCell)));
        if (spans is [.., var last] && last.Machine == span.Machine && last.Periods.To >= span.Periods.From - 1)
            spans[^1] = span with { Periods = span.Periods with { From = last.Periods.From } };
        else
            spans.Add(span);
    }
}
