using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

/// <summary>
/// The machines that an order's operation may use. Where they are all unused reserve, <see cref="Set"/> is empty, and
/// <see cref="Alternatives"/> only say how large the load is.
/// </summary>
internal sealed class Choices
{
    private readonly (double Setup, double PerUnit)[] _loads;
    private readonly ExactLoad[] _setups;
    private readonly bool _ratiosVary;

    public Choices(Layout layout, Alternative[] alternatives, int component, int slot, MachineSet set)
    {
        Alternatives = alternatives;
        Component = component;
        Slot = slot;
        Set = set;
        _loads = Array.ConvertAll(alternatives, a => ((double)a.Setup, (double)a.LoadPerUnit));
        _setups = Array.ConvertAll(alternatives, a => ExactLoad.Of(a.Setup));
        _ratiosVary = set.Machines.Length > 1 && _loads.Any(load => load.Setup > 0) && _loads.Any(load => load != _loads[0]);
        Paces = set.Machines.Length == 0 ? [] : [.. alternatives.Select(a => PaceOf(layout, a)).OfType<Pace>()];
    }

    public Alternative[] Alternatives { get; }

    public int Component { get; }

    public int Slot { get; }

    public MachineSet Set { get; }

    /// <summary>Those that produce anything.</summary>
    public Pace[] Paces { get; }

    public double RoughLoad(double quantity) => quantity == 0 ? 0 : LoadOn(Quickest(quantity), quantity);

    /// <summary>The standard load of a rounded quantity. A setup makes the ratios between machines depend on that quantity.</summary>
    public (ExactLoad Load, MachineSet Set) LoadOf(decimal quantity, double roughQuantity)
    {
        var quickest = Quickest(roughQuantity);
        var load = _setups[quickest] + ExactLoad.Of(quantity, Alternatives[quickest].LoadPerUnit);
        if (!_ratiosVary || load == default)
            return (load, Set);

        var least = LoadOn(quickest, roughQuantity);
        var ratios = new double[_loads.Length];
        for (var i = 0; i < ratios.Length; i++)
            ratios[i] = LoadOn(i, roughQuantity) / least;
        return (load, new MachineSet(Set.Machines, ratios));
    }

    private static Pace? PaceOf(Layout layout, Alternative alternative)
    {
        var machine = layout.Factory.Machines[alternative.Machine];
        var speed = (double)machine.Speed;
        return speed == 0
            ? null
            : new Pace(
                layout.CalendarOf(
                    alternative.Machine), machine.Units, (double)alternative.Setup / speed, (double)alternative.LoadPerUnit / speed);
    }

    private double LoadOn(int alternative, double quantity) => _loads[alternative].Setup + (quantity * _loads[alternative].PerUnit);

    private int Quickest(double quantity)
    {
        var quickest = 0;
        for (var i = 1; i < _loads.Length; i++)
        {
            if (LoadOn(i, quantity) < LoadOn(quickest, quantity))
                quickest = i;
        }

        return quickest;
    }
}
