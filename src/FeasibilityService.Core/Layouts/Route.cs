using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

/// <summary>A product's operations in full, for orders whose loads are not simply proportional to their quantity. Immutable.</summary>
internal sealed class Route
{
    public Route(Layout layout, int product)
    {
        var first = layout.Factory.OperationsOf(product).First;
        Operations = [.. layout.OperationsOf(product).ToArray().Select((operation, i) => new RouteOperation(layout, first + i, operation))];
        HasLeadTime = layout.Factory.HasLeadTime(product);
        Steps =
            [.. Enumerable.Range(0, Operations.Length).GroupBy(i => Operations[i].Rules.Step).OrderBy(s => s.Key).Select(s => s.ToArray())];
    }

    public RouteOperation[] Operations { get; }

    public bool HasLeadTime { get; }

    /// <summary>Positions in <see cref="Operations"/>, step by step. Without steps, all are in one.</summary>
    public int[][] Steps { get; }

    public double RoughLoad(in Order order)
    {
        double load = 0;
        foreach (var operation in Operations)
            load += operation.MachinesFor(order).RoughLoad((double)operation.Rules.Rounded(order.Remaining(operation.Name)));
        return load;
    }

    public long Footprint() => Operations.Sum(operation => 400L + (140 * operation.All.Alternatives.Length));
}

/// <summary>One operation of a <see cref="Route"/>.</summary>
internal sealed class RouteOperation
{
    private readonly Layout _layout;
    private readonly Operation _place;

    public RouteOperation(Layout layout, int number, Operation place)
    {
        _layout = layout;
        _place = place;
        Number = number;
        Name = layout.Factory.OperationName(number);
        Rules = layout.Factory.RulesOf(number);

        var set = layout.Components[place.Component].Sets[place.Set];
        var alternatives = new List<Alternative>();
        layout.GetAlternatives(number, layout.UsesReserve || set.Machines.Length == 0, alternatives);
        All = new Choices(layout, [.. alternatives], place.Component, place.Slot, set);
    }

    public int Number { get; }

    public string? Name { get; }

    public OperationRules Rules { get; }

    public Choices All { get; }

    /// <summary>All of its machines, or the one that the order is fixed to.</summary>
    public Choices MachinesFor(in Order order) =>
        order.FixedMachine(Name) is { } id && _layout.Factory.TryFindMachine(id, out var machine) ? Only(machine) : All;

    private Choices Only(int machine)
    {
        var position = Array.FindIndex(All.Alternatives, alternative => alternative.Machine == machine);
        if (position >= 0 && All.Set.Machines.Length > 0)
        {
            var set = All.Set.Machines.Length == 1 ? All.Set : new MachineSet([All.Set.Machines[position]]);
            return new Choices(_layout, [All.Alternatives[position]], _place.Component, _place.Slot, set);
        }

        var withReserve = new List<Alternative>();
        _layout.GetAlternatives(Number, useReserve: true, withReserve);
        var nowhere = _layout.Components[^1];
        return new Choices(_layout, [withReserve.Single(a => a.Machine == machine)], nowhere.Number, Number, nowhere.Sets[0]);
    }
}
