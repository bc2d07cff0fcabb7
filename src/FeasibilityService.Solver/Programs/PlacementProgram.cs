using System.Numerics;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Programs;

/// <summary>The linear program of the paper's section 4.2, on batches and over periods.</summary>
/// <remarks>
/// A variable for each batch, machine and period would be far too many. Instead load flows from a window to two shorter,
/// overlapping ones whose length is a power of two, and so on down to single periods, where it is shared out among machines.
/// Batches of the same work share those nodes, so each adds one row and two variables. Late load runs along a chain of periods.
/// </remarks>
internal sealed class PlacementProgram : IDisposable
{
    private readonly Glop _glop;
    private readonly int _periods;
    private readonly double[] _capacities;
    private readonly double _mostLoad;
    private readonly bool _balance;
    private readonly double _unit;
    private readonly Dictionary<int, int> _rowOfCell = [];
    private readonly List<Flow> _flows = [];
    private readonly List<(int Variable, double Cost)> _costs = [];
    private readonly List<(int Variable, double Cost)> _reserve = [];
    private readonly Dictionary<Batch, int> _unplaced = [];

    public PlacementProgram(Component component, IReadOnlyList<Batch> batches, bool mayLeaveOut, bool balance, int mostVariables)
    {
        (_glop, _periods, _balance) = (new Glop(mostVariables), component.Periods, balance);
        _capacities = [.. Enumerable.Range(0, component.Machines.Length * _periods).Select(cell => (double)component.Capacity(cell))];

        // GLOP's tolerances are absolute. So load that could never be placed is kept out, and very large plans get a larger unit.
        _mostLoad = (2 * _capacities.Sum()) + 1;
        _unit = Math.Max(1, Math.Pow(2, Math.Ceiling(Math.Log2(Math.Min(batches.Max(LoadOf), _capacities.Max()) / 1e6))));
        try
        {
            foreach (var group in batches.GroupBy<Batch, Work>(batch => batch.Work, ReferenceEqualityComparer.Instance))
                AddFlow(new Flow(group.Key, [.. group]), mayLeaveOut);
            if (balance)
                _costs.Add((_glop.AddVariable(1, [.. _rowOfCell.Select(cell => (cell.Value, -_capacities[cell.Key] / _unit))]), 1));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Leaves out the least, then uses the least reserve, then minimises the cost or the peak; and gives each batch its pieces.
    /// Returns false when the load does not fit.
    /// </summary>
    public bool Place(CancellationToken cancellation)
    {
        List<(int, double)>[] earlier = [[.. _unplaced.Values.Select(variable => (variable, 1.0))], _reserve];
        foreach (var goal in earlier.Where(goal => goal.Count > 0))
        {
            if (!_glop.Minimise(goal, cancellation))
                return false;
            _glop.KeepOptimal();
        }

        if (!_glop.Minimise(_costs, cancellation))
            return false;
        _flows.ForEach(HandBack);
        return true;
    }

    public void Dispose() => _glop.Dispose();

    private double LoadOf(Batch batch) => Math.Min((double)batch.Load, _mostLoad);

    private void AddFlow(Flow flow, bool mayLeaveOut)
    {
        _flows.Add(flow);
        foreach (var batch in flow.Batches)
        {
            var row = NodeOf(flow, batch.Window);
            var load = LoadOf(batch) / _unit;
            if (mayLeaveOut)
                _unplaced[batch] = _glop.AddVariable(load, (row, 1));
        }

        if (flow.Work.LateCost is not { } lateCost)
            return;

        var dueBefore = flow.Batches.ToLookup(batch => batch.Window.To + 1);
        int? previous = null;
        for (var period = dueBefore.Min(due => due.Key); period < _periods; period++)
        {
            var late = _glop.AddRow(0, 0);
            Link(late, NodeOf(flow, new Window(period, period)));
            foreach (var batch in dueBefore[period])
                _costs.Add((Link(flow.Nodes[batch.Window], late), lateCost));
            if (previous is not null)
                _costs.Add((Link(previous.Value, late), lateCost));
            previous = late;
        }
    }

    /// <summary>The row that says: what leaves this window equals its own load plus what longer windows send it.</summary>
    private int NodeOf(Flow flow, Window window)
    {
        if (flow.Nodes.TryGetValue(window, out var row))
            return row;

        var load = flow.ByWindow.TryGetValue(window, out var batch) ? LoadOf(batch) / _unit : 0;
        flow.Nodes[window] = row = _glop.AddRow(load, load);
        if (window.Length > 1)
        {
            var half = 1 << BitOperations.Log2((uint)window.Length - 1);
            Link(row, NodeOf(flow, new Window(window.From, window.From + half - 1)));
            Link(row, NodeOf(flow, new Window(window.To - half + 1, window.To)));
            return row;
        }

        foreach (var (alternative, machine) in flow.Work.Set.Machines.Index())
        {
            var cell = (machine * _periods) + window.From;
            if (_capacities[cell] == 0)
                continue;

            var variable = _glop.AddVariable(double.PositiveInfinity, (row, 1), (RowOf(cell), flow.Work.Set.Ratio(alternative)));
            flow.Outlets.Add((window.From, alternative, variable));
            if (flow.Work.Costs[alternative] != 0)
                _costs.Add((variable, flow.Work.Costs[alternative]));
            if (flow.Work.Reserve[alternative])
                _reserve.Add((variable, 1));
        }

        return row;
    }

    private int Link(int from, int to) => _glop.AddVariable(double.PositiveInfinity, (from, 1), (to, -1));

    private int RowOf(int cell) => _rowOfCell.TryGetValue(cell, out var row)
        ? row
        : _rowOfCell[cell] = _glop.AddRow(double.NegativeInfinity, _balance ? 0 : _capacities[cell] / _unit);

    /// <summary>
    /// The solution says how much of the work each period does, not for which batch. Earliest due first meets every window if
    /// anything does, and otherwise is late by the least.
    /// </summary>
    private void HandBack(Flow flow)
    {
        var left = flow.Batches.ToDictionary(
            b => b, b => LoadOf(b) - (_unplaced.TryGetValue(b, out var v) ? _glop.Values[v] * _unit : 0));
        var unreleased = new Queue<Batch>(flow.Batches.OrderBy(batch => batch.Window.From));
        var released = new PriorityQueue<Batch, (int, int)>();
        foreach (var (period, alternative, variable) in flow.Outlets.Order())
        {
            while (unreleased.TryPeek(out var next) && next.Window.From <= period)
                released.Enqueue(unreleased.Dequeue(), (next.Window.To, next.Window.From));

            var room = _glop.Values[variable] * _unit;
            while (room > 0 && released.TryPeek(out var batch, out _))
            {
                var taken = period > batch.Window.To && flow.Work.LateCost is null ? 0 : Math.Min(room, left[batch]);
                if (taken > 0)
                    batch.Pieces.Add(new Piece(alternative, period, taken));
                room -= taken;
                if (taken <= 0 || (left[batch] -= taken) <= 0)
                    released.Dequeue();
            }
        }
    }

    /// <summary>The batches of one kind of work, each with a window of its own, and their part of the program.</summary>
    private sealed record Flow(Work Work, Batch[] Batches)
    {
        public Dictionary<Window, Batch> ByWindow { get; } = Batches.ToDictionary(batch => batch.Window);

        public Dictionary<Window, int> Nodes { get; } = [];

        public List<(int Period, int Alternative, int Variable)> Outlets { get; } = [];
    }
}
