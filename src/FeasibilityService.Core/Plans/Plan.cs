using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// An overloaded component. One unit of standard load adds its price to the shortfall, or 1 if that is less. The shortfall is in
/// millionths.
/// </summary>
public readonly record struct ComponentOverload(Component Component, CellPrices Prices, double Shortfall);

/// <summary>
/// The load on a factory, and the questions about it. A change touches only the components of its product's operations.
/// Not thread-safe. The caller keeps the total load within <see cref="ExactLoad.Ceiling"/>.
/// </summary>
public sealed class Plan(Layout layout, int firstPeriod = 0)
{
    private readonly Ledger?[] _ledgers = new Ledger?[layout.Components.Length];
    private readonly List<Ledger> _suspects = [];
    private readonly LateOrders _late = new();
    private readonly OrderLoads _added = new(layout, firstPeriod);
    private readonly OrderLoads _removed = new(layout, firstPeriod);
    private Dictionary<Ledger, long>? _shortfalls;

    public Layout Layout => layout;

    /// <summary>The periods before this one have gone by.</summary>
    public int FirstPeriod => firstPeriod;

    /// <summary>Stops a search. The plan stays usable, with the loads it had before the call.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>For a plan that is judged once: each component's method is dropped as soon as it has answered, to save memory.</summary>
    public bool IsJudgedOnce { get; set; }

    /// <summary>From the order's release to its due period.</summary>
    public Window WindowOf(in Order order) => layout.Factory.WindowOf(order, firstPeriod);

    /// <summary>Whether the order cannot finish by its due period, even alone.</summary>
    public bool IsLate(in Order order)
    {
        if (layout.IsProportional(order))
            return false;
        _added.Read(order);
        return _added.IsLate;
    }

    /// <summary>
    /// Adds the order whether it fits or not. Nothing is searched until the next question. The index names it if it is late.
    /// </summary>
    public void Add(in Order order, int? index = null)
    {
        foreach (ref readonly var load in _added.Read(order))
            Raise(load, order.Product, load.Amount);
        NoteIfLate(_added, order, index, 1);
    }

    public void Remove(in Order order, int? index = null)
    {
        Lower(_removed.Read(order), order.Product);
        NoteIfLate(_removed, order, index, -1);
    }

    /// <summary>Adds the order unless it is late or raises the shortfall.</summary>
    public bool TryAdd(in Order order)
    {
        var loads = _added.Read(order);
        if (_added.IsLate)
            return false;

        var added = 0;
        try
        {
            while (added < loads.Length && LedgerOf(loads[added].Component).TryAdd(loads[added], order.Product, Cancellation))
                added++;
            return added == loads.Length;
        }
        finally
        {
            if (added < loads.Length)
                Lower(loads[..added], order.Product);
        }
    }

    /// <summary>Makes the edit whether it fits or not. Where a load keeps its machines and window, only the difference moves.</summary>
    public void Apply(in Edit edit)
    {
        if (edit is not { Before: { } before, After: { } after } || before.Product != after.Product)
        {
            if (edit.Before is { } removed)
                Remove(removed);
            if (edit.After is { } added)
                Add(added);
            return;
        }

        var old = _removed.Read(before);
        foreach (ref readonly var load in _added.Read(after))
        {
            for (; old is [var gone, ..] && gone.Operation < load.Operation; old = old[1..])
                Lower(old[..1], before.Product);

            var stays = old is [var same, ..] && same with { Amount = load.Amount } == load;
            Raise(load, after.Product, stays ? load.Amount - old[0].Amount : load.Amount);
            if (stays)
                old = old[1..];
        }

        Lower(old, before.Product);
        NoteIfLate(_removed, before, null, -1);
        NoteIfLate(_added, after, null, 1);
    }

    /// <summary>
    /// Makes all the edits, or none if together they raise the shortfall. Each adds an order or raises one, and none is late.
    /// </summary>
    public bool TryApply(ReadOnlySpan<Edit> edits)
    {
        if (edits is [{ Before: null, After: { } only }])
            return TryAdd(only);
        if (edits.IsEmpty)
            return true;

        // A larger order with lead time has narrower windows, so its load also moves. Then only the two shortfalls can tell.
        var moves = 0;
        foreach (ref readonly var edit in edits)
            moves += edit.Before is { } before && !layout.IsProportional(before) ? layout.OperationsOf(before.Product).Length : 0;

        var shortfalls = _shortfalls ??= [];
        shortfalls.Clear();
        var applied = 0;
        var fits = false;
        try
        {
            for (; applied < edits.Length; applied++)
            {
                SettleFor(edits[applied].Before, shortfalls, measure: moves > 0);
                SettleFor(edits[applied].After, shortfalls, measure: moves > 0);
                Apply(edits[applied]);
            }

            // Each load that moves is rounded to millionths in a new place.
            foreach (var (ledger, before) in shortfalls)
            {
                if (before > 0 ? ledger.Shortfall(Cancellation) > before + moves : !ledger.Method.Fits(Cancellation))
                    return false;
            }

            fits = true;
            return true;
        }
        finally
        {
            for (var i = applied - 1; i >= 0 && !fits; i--)
                Apply(edits[i].Reversed);
        }
    }

    /// <summary>
    /// The verdict. <paramref name="withReserve"/> gives the same orders on the layout with reserve, and is called only for an
    /// explained no that reserve could change.
    /// </summary>
    public Verdict Judge(bool explain = true, Func<Plan>? withReserve = null)
    {
        if (!explain)
            return _late.Count == 0 && !HasShortfall(stopAtFirst: true) ? Verdict.Yes : Verdict.No;

        var bottlenecks = new List<Bottleneck>();
        if (!HasShortfall(stopAtFirst: false, bottlenecks) && _late.Count == 0)
            return Verdict.Yes;

        var largestFirst = bottlenecks
            .OrderBy(b => b.Spans is [var first, ..] ? (-b.Shortfall, first.Machine, first.Periods.From) : (-b.Shortfall, int.MaxValue, 0));
        var reserveHelps = layout.Factory.HasReserve && !layout.UsesReserve ? withReserve?.Invoke().Judge(explain: false).Feasible : null;
        return new Verdict(false, [.. largestFirst], reserveHelps) { LateOrderCount = _late.Count, LateOrders = _late.First() };
    }

    public List<ComponentOverload> Overloads()
    {
        HasShortfall(stopAtFirst: false);
        return [.. _suspects.OrderBy(ledger => ledger.Component.Number).Select(ledger => ledger.Overload())];
    }

    /// <summary>
    /// A test for the orders of the plan as it is now: whether one is late, or has load that is confined to a bottleneck. With
    /// <paramref name="only"/>, whether it has load that is confined to that one.
    /// </summary>
    public Func<Order, bool> BottleneckTest(Bottleneck? only = null)
    {
        HasShortfall(stopAtFirst: false);
        var unusable = _suspects.ToDictionary(ledger => ledger.Component.Number, ledger => ledger.Method.Unusable());
        var spans = only?.Spans.ToLookup(span => span.Machine, span => span.Periods);
        var loads = new OrderLoads(layout, firstPeriod);

        // Bottlenecks share no cell, so one cell of a confined load tells which it is in.
        bool IsWanted(Load load) => load.Set.Machines is [var first, ..]
            ? spans?[layout.Components[load.Component].Machines[first]].Any(periods => periods.Contains(load.Window)) != false
            : only is not { Spans.Count: > 0 };

        return order =>
        {
            foreach (ref readonly var load in loads.Read(order))
            {
                var price = unusable.GetValueOrDefault(load.Component)?.Of(load.Set, load.Window);
                if (load.Amount != default && price is double.PositiveInfinity && IsWanted(load))
                    return true;
            }

            return only is null && loads.IsLate;
        };
    }

    /// <summary>For each machine set of the component, the load in millionths that can use no other periods than these.</summary>
    public List<(MachineSet Set, long Load)> LoadsConfinedTo(Component component, Window periods)
    {
        var loads = new Dictionary<MachineSet, long>();
        foreach (ref readonly var demand in DemandsOf(component))
        {
            if (periods.Contains(demand.Window) && demand.Load.Floor > 0)
            {
                var machines = new MachineSet(demand.Set.Machines);
                loads[machines] = loads.GetValueOrDefault(machines) + demand.Load.Floor;
            }
        }

        return [.. loads.Select(load => (load.Key, load.Value))];
    }

    /// <summary>Valid until the plan changes. Some may have no load.</summary>
    public ReadOnlySpan<Demand> DemandsOf(Component component) => _ledgers[component.Number] is { } ledger ? ledger.Demands.All : [];

    /// <summary>
    /// The same loads, for another thread to question, or on a layout that differs only in its capacities. Copying does not search, but the
    /// copy's first answer starts from cold.
    /// </summary>
    public Plan Copy(Layout? onto = null)
    {
        var copy = new Plan(onto ?? layout, firstPeriod);
        for (var component = 0; component < _ledgers.Length; component++)
            copy._ledgers[component] = _ledgers[component]?.Copy(copy.Layout.Components[component]);
        copy._suspects.AddRange(_suspects.Select(ledger => copy._ledgers[ledger.Component.Number]!));
        _late.CopyTo(copy._late);
        return copy;
    }

    /// <summary>Gives back the memory that quotes, dry runs and refusals have taken, once that is worth starting from cold.</summary>
    public void Trim()
    {
        foreach (ref var ledger in _ledgers.AsSpan())
        {
            var trimmed = ledger?.Trimmed();
            if (trimmed != ledger && ledger!.IsSuspect)
                _suspects[_suspects.IndexOf(ledger)] = trimmed!;
            ledger = trimmed;
        }

        _shortfalls = null;
    }

    /// <summary>
    /// Drops what the methods have learnt. After a <see cref="SolverException"/>, they cannot go on from where they were.
    /// </summary>
    public void Reset()
    {
        foreach (var ledger in _ledgers)
            ledger?.Reset();
    }

    /// <summary>Roughly the bytes that the plan holds, for bounding caches.</summary>
    public long Footprint()
    {
        var bytes = 100L * _late.Count;
        foreach (var ledger in _ledgers)
            bytes += 8 + (ledger?.Footprint() ?? 0);
        return bytes;
    }

    internal Ledger LedgerOf(int component) => _ledgers[component] ??= new Ledger(layout.Components[component]);

    /// <summary>Settles the suspects, and keeps those that are overloaded.</summary>
    private bool HasShortfall(bool stopAtFirst, List<Bottleneck>? bottlenecks = null)
    {
        for (var i = _suspects.Count - 1; i >= 0; i--)
        {
            var ledger = _suspects[i];
            ledger.IsSuspect = ledger.Method.Settle(Cancellation);
            if (ledger.IsSuspect)
            {
                bottlenecks?.AddRange(ledger.Explain());
            }
            else
            {
                _suspects[i] = _suspects[^1];
                _suspects.RemoveAt(_suspects.Count - 1);
            }

            if (IsJudgedOnce)
                ledger.Reset();
            if (ledger.IsSuspect && stopAtFirst)
                break;
        }

        return _suspects.Count > 0;
    }

    /// <summary>
    /// Settles each of the order's components that is not listed yet, and lists it, with its shortfall if that is wanted.
    /// </summary>
    private void SettleFor(in Order? order, Dictionary<Ledger, long> shortfalls, bool measure)
    {
        foreach (ref readonly var load in order is null ? [] : _added.Read(order.Value))
        {
            var ledger = LedgerOf(load.Component);
            if (shortfalls.TryAdd(ledger, 0) && ledger.Method.Settle(Cancellation) && measure)
                shortfalls[ledger] = ledger.Shortfall(Cancellation);
        }
    }

    private void Raise(in Load load, int product, ExactLoad change)
    {
        var ledger = LedgerOf(load.Component);
        ledger.Change(load, product, change);
        if (!ledger.IsSuspect)
            _suspects.Add(ledger);
        ledger.IsSuspect = true;
    }

    private void Lower(ReadOnlySpan<Load> loads, int product)
    {
        foreach (ref readonly var load in loads)
            LedgerOf(load.Component).Change(load, product, -load.Amount);
    }

    private void NoteIfLate(OrderLoads loads, in Order order, int? index, int change)
    {
        if (loads.IsLate)
            _late.Change(new LateOrder(index, order.Id, loads.EarliestPeriod), change);
    }
}
