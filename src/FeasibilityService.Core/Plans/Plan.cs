using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>A quantity of a product and the periods that it may use: all that the engine needs of an order.</summary>
public readonly record struct Line(int Product, decimal Quantity, Window Window = default);

/// <summary>
/// The load on a factory, and the questions about it. A change touches only the components of its product's operations.
/// Not thread-safe. The caller keeps the total load within <see cref="ExactLoad.Ceiling"/>.
/// </summary>
public sealed class Plan(Layout layout, int firstPeriod = 0)
{
    private readonly Ledger?[] _ledgers = new Ledger?[layout.Components.Count];
    private readonly List<Ledger> _suspects = [];

    public Layout Layout => layout;

    /// <summary>The periods before this one have gone by.</summary>
    public int FirstPeriod => firstPeriod;

    /// <summary>Stops a search. The plan stays usable, with the loads it had before the call.</summary>
    public CancellationToken Cancellation { get; set; }

    public Line LineOf(in Order order) => new(order.Product, order.Quantity, layout.Factory.WindowOf(order, firstPeriod));

    /// <summary>Adds the line whether it fits or not. Nothing is searched until the next question.</summary>
    public void Add(in Line line)
    {
        foreach (ref readonly var operation in layout.OperationsOf(line.Product))
        {
            var ledger = LedgerOf(operation.Component);
            ledger.Change(operation, line.Window, ExactLoad.Of(line.Quantity, operation.StandardLoad));
            if (!ledger.IsSuspect)
            {
                ledger.IsSuspect = true;
                _suspects.Add(ledger);
            }
        }
    }

    public void Remove(in Line line) => Remove(line, layout.OperationsOf(line.Product));

    /// <summary>Adds the line unless that raises the shortfall.</summary>
    public bool TryAdd(in Line line)
    {
        var operations = layout.OperationsOf(line.Product);
        if (operations.Length == 1)
            return TryAdd(line, operations[0]);

        var added = 0;
        try
        {
            while (added < operations.Length && TryAdd(line, operations[added]))
                added++;
            return added == operations.Length;
        }
        finally
        {
            if (added < operations.Length)
                Remove(line, operations[..added]);
        }
    }

    /// <summary>Adds all the lines, or none if together they raise the shortfall.</summary>
    public bool TryAdd(ReadOnlySpan<Line> lines)
    {
        if (lines.Length <= 1)
            return lines.IsEmpty || TryAdd(lines[0]);

        var touched = SettleFor(lines);
        foreach (ref readonly var line in lines)
            Add(line);
        var fits = false;
        try
        {
            return fits = touched.TrueForAll(ledger => ledger.Method.Fits(Cancellation));
        }
        finally
        {
            foreach (ref readonly var line in fits ? [] : lines)
                Remove(line);
        }
    }

    /// <summary>
    /// The verdict. <paramref name="withReserve"/> gives the same load on the layout with reserve, and is called only for an
    /// explained no that reserve could change.
    /// </summary>
    public Verdict Judge(bool explain = true, Func<Plan>? withReserve = null)
    {
        for (var i = _suspects.Count - 1; i >= 0; i--)
        {
            if (!_suspects[i].Method.Settle(Cancellation))
            {
                _suspects[i].IsSuspect = false;
                _suspects[i] = _suspects[^1];
                _suspects.RemoveAt(_suspects.Count - 1);
            }
        }

        if (_suspects.Count == 0)
            return Verdict.Yes;
        if (!explain)
            return Verdict.No;

        var bottlenecks = _suspects
            .SelectMany(ledger => ledger.Explain(Cancellation))
            .OrderBy(b => b.Spans is [var first, ..] ? (-b.Shortfall, first.Machine, first.Periods.From) : (-b.Shortfall, int.MaxValue, 0));
        var reserveHelps = layout.Factory.HasReserve && !layout.UsesReserve ? withReserve?.Invoke().Judge(explain: false).Feasible : null;
        return new Verdict(false, [.. bottlenecks], reserveHelps);
    }

    /// <summary>For each machine set of the component, the load in millionths that can use no other period than this one.</summary>
    public List<(MachineSet Set, long Load)> LoadsConfinedTo(Component component, int period)
    {
        var loads = new List<(MachineSet, long)>();
        foreach (ref readonly var demand in _ledgers[component.Number] is { } ledger ? ledger.Demands : [])
        {
            if (demand.Window == new Window(period, period) && demand.Load.Floor > 0)
                loads.Add((demand.Set, demand.Load.Floor));
        }

        return loads;
    }

    /// <summary>Roughly the bytes that the plan holds, for bounding caches.</summary>
    public long Footprint()
    {
        long bytes = 0;
        foreach (var ledger in _ledgers)
        {
            if (ledger is not null)
                bytes += 1000 + (64L * ledger.Shares.Count) + (250L * ledger.Demands.Length) + (64L * ledger.Component.Capacities.Length);
        }

        return bytes;
    }

    /// <summary>Replaces a component's method before its first load, so that methods can be compared.</summary>
    internal void Use(Component component, Method method) => _ledgers[component.Number] = new Ledger(component, method);

    internal Ledger LedgerOf(int component) => _ledgers[component] ??= new Ledger(layout.Components[component]);

    private List<Ledger> SettleFor(ReadOnlySpan<Line> lines)
    {
        var touched = new HashSet<Ledger>();
        foreach (ref readonly var line in lines)
        {
            foreach (ref readonly var operation in layout.OperationsOf(line.Product))
            {
                if (touched.Add(LedgerOf(operation.Component)))
                    LedgerOf(operation.Component).Method.Settle(Cancellation);
            }
        }

        return [.. touched];
    }

    private bool TryAdd(in Line line, in Operation operation) =>
        LedgerOf(operation.Component).TryAdd(operation, line.Window, ExactLoad.Of(line.Quantity, operation.StandardLoad), Cancellation);

    private void Remove(in Line line, ReadOnlySpan<Operation> operations)
    {
        foreach (ref readonly var operation in operations)
            LedgerOf(operation.Component).Change(operation, line.Window, -ExactLoad.Of(line.Quantity, operation.StandardLoad));
    }
}
