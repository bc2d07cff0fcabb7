using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

/// <summary>
/// Where an operation's load goes: its component, its machine set there, and its own position there.
/// <paramref name="LoadPerUnit"/> is the smallest among its machines.
/// </summary>
public readonly record struct Operation(decimal LoadPerUnit, int Component, int Set, int Slot);

/// <summary>A factory split into components, with or without its reserve, at exact or averaged rates. Shared between threads.</summary>
public sealed class Layout
{
    private static readonly ConditionalWeakTable<Factory, Layout?[]> Compiled = [];

    private readonly Operation[] _operations;
    private readonly bool _averagesRates;

    // By product: the load of one unit, or NaN where load is not proportional to quantity or takes lead time.
    private readonly double[] _loadPerUnit;
    private readonly Route?[] _routes;
    private readonly Calendar?[] _calendars;
    private long _bytes;

    private Layout(Factory factory, bool useReserve, bool averageRates)
    {
        Factory = factory;
        UsesReserve = useReserve;
        _averagesRates = averageRates;
        _operations = new Operation[factory.OperationCount];
        _loadPerUnit = new double[factory.Products.Count];
        _routes = new Route?[factory.Products.Count];
        _calendars = new Calendar?[factory.Machines.Count];
        Components = [.. Split(ReadOperations())];

        // Smallest first, so that a few exploding components do not use up the budget of the ordinary ones.
        var budget = new PowerUnions.Budget();
        foreach (var component in Components.Where(c => c.Machines.Length > 0).OrderBy(c => c.Basics.Length))
            component.Unions = PowerUnions.Generate(component.Machines.Length, component.Basics, budget);
        _bytes = (32L * _operations.Length) + (16L * _routes.Length) + Components.Sum(component => component.Footprint());
    }

    public Factory Factory { get; }

    public bool UsesReserve { get; }

    /// <summary>False when averaging changed a rate.</summary>
    public bool IsExact { get; private set; } = true;

    /// <summary>In the order of their first machine. Where reserve is left out, the last is for load that has no machine.</summary>
    public ImmutableArray<Component> Components { get; }

    /// <summary>The layout under these options, generated on first use and then kept for as long as the factory is.</summary>
    public static Layout Of(Factory factory, bool useReserve = false, bool averageRates = false)
    {
        var layouts = Compiled.GetOrAdd(factory, static _ => new Layout?[4]);
        useReserve &= factory.HasReserve;
        averageRates &= factory.HasRates;
        ref var layout = ref layouts[(useReserve ? 1 : 0) + (averageRates ? 2 : 0)];
        if (layout is not null)
            return layout;

        lock (layouts)
        {
            layout ??= new Layout(factory, useReserve, averageRates);
            return layout;
        }
    }

    /// <summary>Roughly the bytes that the factory holds, with all that has been generated for it so far. It grows with use.</summary>
    public static long FootprintOf(Factory factory)
    {
        var bytes = factory.Footprint;
        foreach (var layout in Compiled.TryGetValue(factory, out var layouts) ? layouts : [])
            bytes += layout?._bytes ?? 0;
        return bytes;
    }

    public ReadOnlySpan<Operation> OperationsOf(int product)
    {
        var (first, end) = Factory.OperationsOf(product);
        return _operations.AsSpan(first, end - first);
    }

    /// <summary>An order's standard load over all its operations, precise enough to compare with limits.</summary>
    public double RoughLoad(in Order order) =>
        IsProportional(order) ? (double)order.Quantity * _loadPerUnit[order.Product] : RouteOf(order.Product).RoughLoad(order);

    /// <summary>
    /// Whether each of the order's loads is its quantity × a rate, on the operation's own machines and in its whole window.
    /// </summary>
    public bool IsProportional(in Order order) => order.Operations is null && !double.IsNaN(_loadPerUnit[order.Product]);

    /// <summary>Replaces the list's content with the machines in use, at this layout's rates. Says whether averaging changed one.</summary>
    internal bool GetAlternatives(int operation, bool useReserve, List<Alternative> alternatives)
    {
        Factory.GetAlternatives(operation, useReserve, alternatives);
        if (!_averagesRates || !(RatesDiffer(alternatives) || SetupsDiffer(alternatives)))
            return false;

        var loadPerUnit = alternatives.Average(a => a.LoadPerUnit);
        var setup = alternatives.Average(a => a.Setup);
        for (var i = 0; i < alternatives.Count; i++)
            alternatives[i] = alternatives[i] with { LoadPerUnit = loadPerUnit, Setup = setup };
        return true;
    }

    /// <summary>Built when an order first needs it. Two threads may both build it, and either result serves.</summary>
    internal Route RouteOf(int product)
    {
        if (_routes[product] is { } known)
            return known;

        var route = new Route(this, product);
        Interlocked.Add(ref _bytes, route.Footprint());
        _routes[product] = route;
        return route;
    }

    internal Calendar CalendarOf(int machine)
    {
        if (_calendars[machine] is { } known)
            return known;

        var calendar = new Calendar([.. Enumerable.Range(0, Factory.Periods).Select(period => (double)Factory.Time(machine, period))]);
        Interlocked.Add(ref _bytes, 16L * Factory.Periods);
        _calendars[machine] = calendar;
        return calendar;
    }

    private static bool RatesDiffer(List<Alternative> all) => all.Exists(a => a.LoadPerUnit != all[0].LoadPerUnit);

    private static bool SetupsDiffer(List<Alternative> all) => all.Exists(a => a.Setup != all[0].Setup);

    /// <summary>Fills in each operation's rate, and returns the distinct machine sets, in factory positions.</summary>
    private OrderedDictionary<MachineSet, bool> ReadOperations()
    {
        var isRated = new OrderedDictionary<MachineSet, bool>();
        var alternatives = new List<Alternative>();
        for (var product = 0; product < Factory.Products.Count; product++)
        {
            var (first, end) = Factory.OperationsOf(product);
            var isProportional = !Factory.HasLeadTime(product);
            for (var operation = first; operation < end; operation++)
            {
                IsExact &= !GetAlternatives(operation, UsesReserve, alternatives);
                int[] machines = [.. alternatives.Select(a => a.Machine)];
                if (machines.Length == 0)
                    IsExact &= !GetAlternatives(operation, useReserve: true, alternatives);

                var least = alternatives.Min(a => a.LoadPerUnit);
                var hasRatios = machines.Length > 0 && RatesDiffer(alternatives);
                var set = new MachineSet(machines, hasRatios ? [.. alternatives.Select(a => (double)a.LoadPerUnit / (double)least)] : null);
                isRated.TryAdd(set, false, out var number);
                if (hasRatios || (machines.Length > 0 && SetupsDiffer(alternatives)))
                    isRated.SetAt(number, true);

                _operations[operation] = new Operation(least, Component: -1, number, Slot: -1);
                _loadPerUnit[product] += (double)least;
                isProportional &= Factory.RulesOf(operation).BatchSize is null;
            }

            if (!isProportional)
                _loadPerUnit[product] = double.NaN;
        }

        // An order that is fixed to a reserve machine has no machine either.
        if (Factory.HasReserve && !UsesReserve)
            isRated.TryAdd(new MachineSet([]), false);
        return isRated;
    }

    /// <summary>Groups the sets into components, and renumbers machines, sets and operations within each.</summary>
    private Component[] Split(OrderedDictionary<MachineSet, bool> isRated)
    {
        MachineSet[] sets = [.. isRated.Keys];
        var links = new DisjointSets(Factory.Machines.Count);
        foreach (var set in sets)
        {
            foreach (var machine in set.Machines)
                links.Join(set.Machines[0], machine);
        }

        var groups = Enumerable.Range(0, sets.Length)
            .GroupBy(set => sets[set].Machines is [var first, ..] ? links.Find(first) : int.MaxValue)
            .OrderBy(group => group.Key)
            .Select(group => group.ToArray())
            .ToArray();
        var homes = new (int Component, int Set)[sets.Length];
        foreach (var (component, group) in groups.Index())
        {
            foreach (var (local, set) in group.Index())
                homes[set] = (component, local);
        }

        // Any operation may come to have no machine, so in that component its slot is its own number.
        var slots = new int[groups.Length];
        for (var number = 0; number < _operations.Length; number++)
        {
            ref var operation = ref _operations[number];
            var (component, set) = homes[operation.Set];
            var slot = sets[operation.Set].Machines.Length == 0 ? number : slots[component]++;
            operation = operation with { Component = component, Set = set, Slot = slot };
        }

        return [.. groups.Select((group, number) =>
        {
            int[] machines = [.. group.SelectMany(set => sets[set].Machines).Distinct().Order()];
            var local = group.Select((set, position) => sets[set] with
            {
                Machines = [.. sets[set].Machines.Select(machine => Array.BinarySearch(machines, machine))],
                Number = position,
            });
            var slotCount = machines.Length == 0 ? _operations.Length : slots[number];
            return new Component(Factory, number, machines, [.. local], slotCount, group.Any(set => isRated.GetAt(set).Value));
        })];
    }
}
