using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

public enum MethodKind
{
    PowerUnions,
    Flow,
    LinearProgram,
}

/// <summary>Machines that compete, directly or through others. Components are independent of each other.</summary>
public sealed class Component
{
    private readonly Factory _factory;
    private readonly Lazy<Pools?> _pools;
    private ExactLoad[]? _capacities;
    private long[]? _unionCapacities;

    internal Component(Factory factory, int number, int[] machines, MachineSet[] sets, int slotCount, bool isRated)
    {
        _factory = factory;
        Number = number;
        Machines = machines;
        Sets = sets;
        SlotCount = slotCount;
        IsRated = isRated;
        Cells = new Cells(machines.Length, factory.Periods);
        Basics = isRated ? [.. sets.Select(set => new MachineSet(set.Machines)).Distinct()] : sets;

        // This mode keeps no exception, so running out of memory once does not last.
        _pools = new(() => Pools.Of(this), LazyThreadSafetyMode.PublicationOnly);
    }

    public int Number { get; }

    /// <summary>Positions in the factory, ascending. Empty for the one component of operations that have only reserve.</summary>
    public int[] Machines { get; }

    public MachineSet[] Sets { get; }

    /// <summary>The basic power unions: <see cref="Sets"/> without regard to rates.</summary>
    public MachineSet[] Basics { get; }

    /// <summary>Null when there are too many.</summary>
    public PowerUnions? Unions { get; internal set; }

    public Cells Cells { get; }

    public MethodKind Method => this switch
    {
        { IsRated: true } => MethodKind.LinearProgram,
        { Cells.Periods: 1, Unions.Above: not null } => MethodKind.PowerUnions,
        _ => MethodKind.Flow,
    };

    /// <summary>How many power unions can be listed: all, or else the basic ones. The basic ones come first.</summary>
    public int ListedCount => Unions?.Count ?? Basics.Length;

    /// <summary>Whether the load of some operation depends on the machine.</summary>
    public bool IsRated { get; }

    /// <summary>By cell.</summary>
    public ExactLoad[] Capacities => _capacities ??= [.. Enumerable.Range(0, Cells.Count).Select(cell => ExactLoad.Of(Capacity(cell)))];

    /// <summary>One more than the highest <see cref="Load.Slot"/> here.</summary>
    internal int SlotCount { get; }

    internal Pools? Pools => _pools.Value;

    /// <summary>By power union, in millionths, where there is one period.</summary>
    internal long[] UnionCapacities =>
        _unionCapacities ??= [.. Enumerable.Range(0, ListedCount).Select(union => Listed(union).Sum(machine => Capacities[machine].Ceil))];

    /// <summary>The machines of a listed power union, as positions in this component.</summary>
    public int[] Listed(int union) => union < Basics.Length ? Basics[union].Machines : Unions!.Machines(union);

    public decimal Capacity(int cell) => _factory.Capacity(Machines[Cells.MachineOf(cell)], Cells.PeriodOf(cell));

    /// <summary>Roughly the bytes that the component holds once it has been used.</summary>
    internal long Footprint() =>
        (16L * Cells.Count) + (ListedCount * (56L + (Machines.Length / 8))) + Sets.Sum(set => 160L + (12 * set.Machines.Length))
        + (Unions?.Above?.Sum(above => 4L * above.Length) ?? 0);
}
