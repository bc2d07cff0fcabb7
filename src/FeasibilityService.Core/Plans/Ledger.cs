using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// The exact load of one component, summed by demand. The method sees only those sums, so its cost follows the factory's shape and not
/// the number of orders. It is built at the first question, from the loads as they are then.
/// </summary>
internal sealed class Ledger
{
    private const int FewestWorthTrimming = 1024;

    // Demand numbers + 1. With one period each of the component's sets has one demand, and an array finds it faster.
    private readonly int[]? _undated;
    private Dictionary<long, int>? _dated;
    private Dictionary<(MachineSet, Window), int>? _onOtherSets;
    private Method? _method;
    private Explanation? _explanation;
    private int _trimAt = FewestWorthTrimming;
    private long _alternatives;

    public Ledger(Component component)
    {
        Component = component;
        Origins = new Origins(component.SlotCount);
        if (component.Cells.Count == component.Machines.Length)
            _undated = new int[component.Sets.Length];
    }

    public Component Component { get; }

    public Demands Demands { get; } = new();

    public Origins Origins { get; }

    /// <summary>Set while the plan has this ledger on its list of those that may be overloaded.</summary>
    public bool IsSuspect { get; set; }

    public Method Method => _method ?? Use(Component.Method switch
    {
        MethodKind.PowerUnions => new UnionSlacks(Component, Demands, Component.Unions!.Above!),
        MethodKind.Flow => new FlowMethod(Component, Demands),
        _ => new RatedMethod(Component, Demands),
    });

    public Method Use(Method method)
    {
        for (var demand = 0; demand < Demands.Count; demand++)
        {
            method.Open(demand);
            method.Follow(demand, default, Demands[demand].Load);
        }

        _method = method;
        return method;
    }

    /// <summary>Drops the method, so that the next question starts from cold.</summary>
    public void Reset()
    {
        _method = null;
        _explanation = null;
    }

    /// <summary>Adds load or, if <paramref name="change"/> is negative, removes it.</summary>
    public void Change(in Load load, int product, ExactLoad change)
    {
        if (change == default)
            return;

        var demand = DemandOf(load.Set, load.Window);
        var after = Demands[demand].Load + change;
        if (_method is null)
            Demands[demand].Load = after;
        else
            _method.SetLoad(demand, after);
        Book(demand, load.Slot, product, change);
    }

    public bool TryAdd(in Load load, int product, CancellationToken cancellation)
    {
        if (load.Amount == default)
            return true;

        var demand = DemandOf(load.Set, load.Window);
        var fits = Method.TryRaise(demand, Demands[demand].Load + load.Amount, cancellation);
        if (fits)
            Book(demand, load.Slot, product, load.Amount);
        return fits;
    }

    /// <summary>The bottlenecks of a component that has just settled as overloaded.</summary>
    public IReadOnlyList<Bottleneck> Explain()
    {
        _explanation ??= new Explanation(this);
        return _explanation.Bottlenecks();
    }

    /// <summary>In millionths.</summary>
    public long Shortfall(CancellationToken cancellation) =>
        Method.Settle(cancellation) ? Explain().Sum(bottleneck => bottleneck.Shortfall) : 0;

    /// <summary>For a component that has just settled as overloaded. Quicker than an explanation, and not proved.</summary>
    public ComponentOverload Overload() => new(Component, Method.BottleneckPrices(), Math.Max(1, Method.LeftOut()));

    /// <summary>The demands that have load, without the method.</summary>
    public Ledger Copy(Component onto)
    {
        var copy = new Ledger(onto) { IsSuspect = IsSuspect };
        for (var demand = 0; demand < Demands.Count; demand++)
        {
            var (set, window, load) = Demands[demand];
            if (load == default)
                continue;

            var number = copy.DemandOf(set, window);
            copy.Demands[number].Load = load;
            Origins.Copy(demand, copy.Origins, number);
        }

        return copy;
    }

    /// <summary>This ledger or, once most of its demands are the empty remains of quotes and dry runs, a copy without them.</summary>
    public Ledger Trimmed()
    {
        if (Demands.Count < _trimAt)
            return this;

        var loaded = 0;
        foreach (ref readonly var demand in Demands.All)
            loaded += demand.Load == default ? 0 : 1;
        var trimmed = 2 * loaded < Demands.Count ? Copy(Component) : this;
        trimmed._trimAt = (2 * loaded) + FewestWorthTrimming;
        return trimmed;
    }

    public long Footprint()
    {
        var perDemand = _explanation is null ? 180L : 260L;
        var withRates = Component.IsRated ? 80 * _alternatives : 0;
        return 1000 + Origins.Footprint() + (4L * Component.Sets.Length) + (64L * Component.Cells.Count) + (perDemand * Demands.Count)
            + (150L * (_onOtherSets?.Count ?? 0)) + withRates;
    }

    // The odd factor spreads the three fields over the bits that a long's hash code folds together.
    private static long Key(int set, Window window) =>
        unchecked((((long)set << 32) | ((long)window.From << 16) | (uint)window.To) * 0x2545F4914F6CDD1D);

    /// <summary>Opens the demand if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DemandOf(MachineSet set, Window window)
    {
        ref var number = ref _undated is not null && set.Number >= 0 ? ref _undated[set.Number] : ref Lookup(set, window);
        if (number == 0)
            number = Open(set, _undated is null ? window : default) + 1;
        return number - 1;
    }

    private ref int Lookup(MachineSet set, Window window) => ref set.Number >= 0
        ? ref CollectionsMarshal.GetValueRefOrAddDefault(_dated ??= [], Key(set.Number, window), out _)
        : ref CollectionsMarshal.GetValueRefOrAddDefault(_onOtherSets ??= [], (set, window), out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(int demand, int slot, int product, ExactLoad change)
    {
        Origins.Book(demand, slot, product, change);
        _explanation?.Book(demand, product, change);
    }

    private int Open(MachineSet set, Window window)
    {
        var demand = Demands.Add(set, window);
        _alternatives += set.Machines.Length;
        _method?.Open(demand);
        return demand;
    }
}
