using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

public enum MethodKind
{
    PowerUnions,
    Flow,
    LinearProgram,
}

/// <summary>
/// Machines that compete, directly or through others. Components are independent of each other.
/// A cell is one machine in one period, numbered machine × periods + period.
/// </summary>
public sealed class Component
{
    private readonly Factory _factory;
    private long[]? _capacities;
    private double[]? _fineCapacities;
    private long[]? _unionCapacities;
    private Dictionary<MachineSet, int>? _setNumbers;

    internal Component(Factory factory, int number, int[] machines, MachineSet[] sets, int operationCount)
    {
        _factory = factory;
        Number = number;
        Machines = machines;
        Sets = sets;
        OperationCount = operationCount;
        IsRated = sets.Any(set => set.Ratios is not null);
        Basics = IsRated ? [.. sets.Select(set => new MachineSet(set.Machines)).Distinct()] : sets;
    }

    public int Number { get; }

    /// <summary>Positions in the factory, ascending. Empty for the one component of operations that have only reserve.</summary>
    public int[] Machines { get; }

    public MachineSet[] Sets { get; }

    /// <summary>The basic power unions: <see cref="Sets"/> without regard to rates.</summary>
    public MachineSet[] Basics { get; }

    /// <summary>Null when there are too many.</summary>
    public PowerUnions? Unions { get; internal set; }

    public int Periods => _factory.Periods;

    public MethodKind Method =>
        IsRated ? MethodKind.LinearProgram : Periods == 1 && Unions?.Above is not null ? MethodKind.PowerUnions : MethodKind.Flow;

    /// <summary>How many power unions can be listed: all, or else the basic ones. The basic ones come first.</summary>
    public int ListedCount => Unions?.Count ?? Basics.Length;

    internal bool IsRated { get; }

    internal int OperationCount { get; }

    /// <summary>By cell, in millionths rounded up.</summary>
    internal long[] Capacities => _capacities ??= RoundCapacities();

    /// <summary>
    /// By cell, in millionths that are not rounded. With rates, a millionth overlooked on a fast machine could be far more on a slow one.
    /// </summary>
    internal double[] FineCapacities =>
        _fineCapacities ??= [.. Enumerable.Range(0, Machines.Length * Periods).Select(cell => ExactLoad.Of(Capacity(cell)).Fine)];

    /// <summary>By power union, where there is one period.</summary>
    internal long[] UnionCapacities =>
        _unionCapacities ??= [.. Enumerable.Range(0, ListedCount).Select(union => Listed(union).Sum(machine => Capacities[machine]))];

    /// <summary>The machines of a listed power union, as positions in this component.</summary>
    public int[] Listed(int union) => union < Basics.Length ? Basics[union].Machines : Unions!.Machines(union);

    public decimal Capacity(int cell) => _factory.Capacity(Machines[cell / Periods], cell % Periods);

    /// <summary>The position of one of this component's own <see cref="Sets"/>.</summary>
    internal int NumberOf(MachineSet set) => (_setNumbers ??= NumberSets())[set];

    private Dictionary<MachineSet, int> NumberSets() =>
        Sets.Index()
            .ToDictionary<(int Index, MachineSet Item), MachineSet, int>(s => s.Item, s => s.Index, ReferenceEqualityComparer.Instance);

    private long[] RoundCapacities()
    {
        var capacities = new long[Machines.Length * Periods];
        for (var cell = 0; cell < capacities.Length; cell++)
            capacities[cell] = ExactLoad.Of(Capacity(cell)).Ceil;
        return capacities;
    }
}
