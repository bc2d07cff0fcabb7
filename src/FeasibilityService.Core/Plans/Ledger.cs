using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// The exact load of one component, summed by demand: a machine set and a window. The method sees only those sums, so its cost
/// follows the factory's shape and not the number of orders.
/// </summary>
internal sealed class Ledger
{
    // Demand numbers + 1. With one period a machine set has one demand, and an array finds it faster.
    private readonly int[]? _undated;
    private readonly Dictionary<long, int>? _dated;

    // The method again, if it is the one that takes loads with their fraction.
    private readonly RatedNetwork? _unrounded;
    private Demand[] _demands = new Demand[4];
    private int _demandCount;
    private Explanation? _explanation;

    public Ledger(Component component, Method? method = null)
    {
        Component = component;
        Shares = new Shares(component.OperationCount);
        Method = method ?? component.Method switch
        {
            MethodKind.PowerUnions => new UnionSlacks(component, component.Unions!.Above!),
            MethodKind.Flow => new FlowNetwork(component.Capacities, component.Periods),
            _ => _unrounded = new RatedNetwork(component.FineCapacities, component.Periods),
        };
        if (component.Periods == 1 || component.Machines.Length == 0)
            _undated = new int[component.Sets.Length];
        else
            _dated = [];
    }

    public Component Component { get; }

    public Method Method { get; }

    public Shares Shares { get; }

    /// <summary>Set while the plan has this ledger on its list of those that may be overloaded.</summary>
    public bool IsSuspect { get; set; }

    public ReadOnlySpan<Demand> Demands => _demands.AsSpan(0, _demandCount);

    /// <summary>Adds load or, if <paramref name="change"/> is negative, removes it.</summary>
    public void Change(in Operation operation, Window window, ExactLoad change)
    {
        var demand = DemandOf(operation, window);
        var (before, after) = (_demands[demand].Load, _demands[demand].Load + change);
        var rise = after.Floor - before.Floor;
        Book(demand, operation, change, after);
        if (_unrounded is not null)
            _unrounded.SetLoad(demand, after.Fine);
        else if (rise > 0)
            Method.Add(demand, rise);
        else if (rise < 0)
            Method.Remove(demand, -rise);
    }

    public bool TryAdd(in Operation operation, Window window, ExactLoad load, CancellationToken cancellation)
    {
        var demand = DemandOf(operation, window);
        var (before, after) = (_demands[demand].Load, _demands[demand].Load + load);
        var rise = after.Floor - before.Floor;
        var fits = _unrounded?.TryRaise(demand, after.Fine, cancellation) ?? (rise == 0 || Method.TryAdd(demand, rise, cancellation));
        if (fits)
            Book(demand, operation, load, after);
        return fits;
    }

    /// <summary>Opens the demand if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DemandOf(in Operation operation, Window window)
    {
        ref var number = ref _undated is null
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(_dated!, Key(operation.Set, window), out _)
            : ref _undated[operation.Set];
        if (number == 0)
            number = Open(Component.Sets[operation.Set], _undated is null ? window : default) + 1;
        return number - 1;
    }

    /// <summary>The bottlenecks of a component that has just settled as overloaded.</summary>
    public IReadOnlyList<Bottleneck> Explain(CancellationToken cancellation) =>
        (_explanation ??= new Explanation(this)).Bottlenecks(cancellation);

    // The odd factor spreads the three fields over the bits that a long's hash code folds together.
    private static long Key(int set, Window window) =>
        unchecked((((long)set << 32) | ((long)window.From << 16) | (uint)window.To) * 0x2545F4914F6CDD1D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(int demand, in Operation operation, ExactLoad change, ExactLoad total)
    {
        _demands[demand].Load = total;
        Shares.Book(demand, operation.Slot, operation.Product, change);
        _explanation?.Book(demand, operation.Product, change);
    }

    private int Open(MachineSet set, Window window)
    {
        Growth.Ensure(ref _demands, _demandCount);
        _demands[_demandCount] = new Demand { Set = set, Window = window };
        Method.AddDemand(set, window);
        return _demandCount++;
    }

    internal struct Demand
    {
        public MachineSet Set;
        public Window Window;
        public ExactLoad Load;
    }
}
