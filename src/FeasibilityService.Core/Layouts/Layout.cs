using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

/// <summary>Where an operation's load goes: its component, its machine set there, and its own position there.</summary>
public readonly record struct Operation(decimal StandardLoad, int Product, int Component, int Set, int Slot);

/// <summary>A factory split into components, with or without its reserve, at exact or averaged rates. Immutable.</summary>
public sealed class Layout
{
    private readonly Operation[] _operations;
    private readonly double[] _loadPerUnit;

    internal Layout(Factory factory, bool useReserve, bool averageRates)
    {
        Factory = factory;
        UsesReserve = useReserve;
        _operations = new Operation[factory.OperationCount];
        _loadPerUnit = new double[factory.Products.Count];

        var sets = ReadOperations(averageRates, out var averaged);
        IsExact = !averaged;
        Components = Split(sets);

        // Smallest first, so that a few exploding components do not use up the budget of the ordinary ones.
        var budget = new PowerUnions.Budget();
        foreach (var component in Components.Where(c => c.Machines.Length > 0).OrderBy(c => c.Basics.Length))
            component.Unions = PowerUnions.Generate(component.Machines.Length, component.Basics, budget);
    }

    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Factory, Layout?[]> Known = [];

    public static Layout Of(Factory factory, bool useReserve = false, bool averageRates = false)
    {
        var known = Known.GetOrAdd(factory, static _ => new Layout?[4]);
        var reserve = useReserve && factory.HasReserve;
        lock (known)
            return known[(reserve ? 1 : 0) | (averageRates ? 2 : 0)] ??= new Layout(factory, reserve, averageRates);
    }

    public Factory Factory { get; }

    public bool UsesReserve { get; }

    /// <summary>False when averaging changed a rate.</summary>
    public bool IsExact { get; }

    /// <summary>In the order of their first machine.</summary>
    public IReadOnlyList<Component> Components { get; }

    public ReadOnlySpan<Operation> OperationsOf(int product)
    {
        var (first, end) = Factory.OperationsOf(product);
        return _operations.AsSpan(first, end - first);
    }

    /// <summary>An order's standard load over all its operations, precise enough to compare with limits.</summary>
    public double RoughLoad(in Order order) => (double)order.Quantity * _loadPerUnit[order.Product];

    /// <summary>Fills in each operation's standard load and returns the distinct machine sets, in factory positions.</summary>
    private List<MachineSet> ReadOperations(bool averageRates, out bool averaged)
    {
        averaged = false;
        var numbers = new Dictionary<MachineSet, int>();
        var alternatives = new List<Alternative>();
        for (var product = 0; product < Factory.Products.Count; product++)
        {
            var (first, end) = Factory.OperationsOf(product);
            for (var operation = first; operation < end; operation++)
            {
                Factory.GetAlternatives(operation, UsesReserve, alternatives);
                int[] machines = [.. alternatives.Select(a => a.Machine)];
                if (machines.Length == 0)
                    Factory.GetAlternatives(operation, useReserve: true, alternatives);

                var standard = alternatives.Min(a => a.LoadPerUnit);
                var differs = alternatives.Exists(a => a.LoadPerUnit != standard);
                double[]? ratios = null;
                if (differs && averageRates)
                    (standard, averaged) = (alternatives.Average(a => a.LoadPerUnit), true);
                else if (differs && machines.Length > 0)
                    ratios = [.. alternatives.Select(a => (double)a.LoadPerUnit / (double)standard)];

                var set = new MachineSet(machines, ratios);
                numbers.TryAdd(set, numbers.Count);
                _operations[operation] = new Operation(standard, product, Component: -1, numbers[set], Slot: -1);
                _loadPerUnit[product] += (double)standard;
            }
        }

        return [.. numbers.Keys];
    }

    /// <summary>Groups the sets into components, and renumbers machines, sets and operations within each.</summary>
    private Component[] Split(List<MachineSet> sets)
    {
        var machineCount = Factory.Machines.Count;
        var links = new DisjointSets(machineCount);
        foreach (var set in sets)
        {
            foreach (var machine in set.Machines)
                links.Join(set.Machines[0], machine);
        }

        var groups = Enumerable.Range(0, sets.Count)
            .GroupBy(set => sets[set].Machines is [var first, ..] ? links.Find(first) : machineCount)
            .OrderBy(group => group.Key)
            .Select(group => group.ToArray())
            .ToArray();
        var homes = new (int Component, int Set)[sets.Count];
        foreach (var (component, group) in groups.Index())
        {
            foreach (var (local, set) in group.Index())
                homes[set] = (component, local);
        }

        var slots = new int[groups.Length];
        foreach (ref var operation in _operations.AsSpan())
        {
            var (component, set) = homes[operation.Set];
            operation = operation with { Component = component, Set = set, Slot = slots[component]++ };
        }

        return [.. groups.Select((group, number) =>
        {
            int[] machines = [.. group.SelectMany(set => sets[set].Machines).Distinct().Order()];
            var local = group.Select(
                set => sets[set] with { Machines = [.. sets[set].Machines.Select(m => Array.BinarySearch(machines, m))] });
            return new Component(Factory, number, machines, [.. local], slots[number]);
        })];
    }
}
