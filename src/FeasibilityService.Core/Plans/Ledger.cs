using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// The exact load of one component, summed by demand (machine set and window) and within that by operation: a share.
/// The method sees only each demand's sum, so its cost follows the factory's shape and not the number of orders.
/// </summary>
internal sealed class Ledger
{
    private readonly Dictionary<long, int> _demandNumbers = [];

    // Share numbers + 1. With one period an operation has one share, and an array finds it faster.
    private readonly int[]? _undatedShares;
    private readonly Dictionary<long, int>? _datedShares;

    // The method again, if it is the one that takes loads with their fraction.
    private readonly RatedNetwork? _unrounded;
    private Demand[] _demands = new Demand[4];
    private Share[] _shares = new Share[4];
    private Explanation? _explanation;

    public Ledger(Component component, Method? method = null)
    {
        Component = component;
        Method = method ?? component.Method switch
        {
            MethodKind.PowerUnions => new UnionSlacks(component, component.Unions!.Above!),
            MethodKind.Flow => new FlowNetwork(component.Capacities, component.Periods),
            _ => _unrounded = new RatedNetwork(component.FineCapacities, component.Periods),
        };
        if (component.Periods == 1 || component.Machines.Length == 0)
            _undatedShares = new int[component.OperationCount];
        else
            _datedShares = [];
    }

    public Component Component { get; }

    public Method Method { get; }

    public int ShareCount { get; private set; }

    /// <summary>Set while the plan has this ledger on its list of those that may be overloaded.</summary>
    public bool IsSuspect { get; set; }

    public ReadOnlySpan<Demand> Demands => _demands.AsSpan(0, _demandNumbers.Count);

    /// <summary>Adds load or, if <paramref name="change"/> is negative, removes it.</summary>
    public void Change(in Operation operation, Window window, ExactLoad change)
    {
        ref var share = ref ShareOf(operation, window);
        var rise = Book(ref share, change);
        if (_unrounded is not null)
            _unrounded.SetLoad(share.Demand, _demands[share.Demand].Load.Fine);
        else if (rise > 0)
            Method.Add(share.Demand, rise);
        else if (rise < 0)
            Method.Remove(share.Demand, -rise);
    }

    public bool TryAdd(in Operation operation, Window window, ExactLoad load, CancellationToken cancellation)
    {
        ref var share = ref ShareOf(operation, window);
        var before = _demands[share.Demand].Load;
        var rise = (before + load).Floor - before.Floor;
        var fits = _unrounded is not null
            ? _unrounded.TryRaise(share.Demand, (before + load).Fine, cancellation)
            : rise == 0 || Method.TryAdd(share.Demand, rise, cancellation);
        if (fits)
            Book(ref share, load);
        return fits;
    }

    public int DemandOf(in Operation operation, Window window) => ShareOf(operation, window).Demand;

    public IEnumerable<(int Product, ExactLoad Load)> SharesOf(int demand)
    {
        for (var share = _demands[demand].FirstShare; share >= 0; share = _shares[share].Next)
            yield return (_shares[share].Product, _shares[share].Load);
    }

    /// <summary>The bottlenecks of a component that has just settled as overloaded.</summary>
    public IReadOnlyList<Bottleneck> Explain(CancellationToken cancellation) =>
        (_explanation ??= new Explanation(this)).Bottlenecks(cancellation);

    // The odd factor spreads the three fields over the bits that a long's hash code folds together.
    private static long Key(int owner, Window window) =>
        unchecked((((long)owner << 32) | ((long)window.From << 16) | (uint)window.To) * 0x2545F4914F6CDD1D);

    /// <summary>Records a change, and returns by how much the demand's rounded load rose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Book(ref Share share, ExactLoad change)
    {
        ref var total = ref _demands[share.Demand].Load;
        var before = total.Floor;
        total += change;
        share.Load += change;
        _explanation?.Book(share.Demand, share.Product, change);
        return total.Floor - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Share ShareOf(in Operation operation, Window window)
    {
        ref var number = ref _undatedShares is null
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(_datedShares!, Key(operation.Slot, window), out _)
            : ref _undatedShares[operation.Slot];
        if (number == 0)
            number = OpenShare(operation, _undatedShares is null ? window : default) + 1;
        return ref _shares[number - 1];
    }

    private int OpenShare(in Operation operation, Window window)
    {
        ref var demand = ref CollectionsMarshal.GetValueRefOrAddDefault(_demandNumbers, Key(operation.Set, window), out var known);
        if (!known)
        {
            demand = _demandNumbers.Count - 1;
            Growth.Ensure(ref _demands, demand);
            _demands[demand] = new Demand { Set = Component.Sets[operation.Set], Window = window, FirstShare = -1 };
            Method.AddDemand(_demands[demand].Set, window);
        }

        Growth.Ensure(ref _shares, ShareCount);
        _shares[ShareCount] = new Share { Demand = demand, Product = operation.Product, Next = _demands[demand].FirstShare };
        return _demands[demand].FirstShare = ShareCount++;
    }

    internal struct Demand
    {
        public MachineSet Set;
        public Window Window;
        public ExactLoad Load;
        public int FirstShare;
    }

    private struct Share
    {
        public ExactLoad Load;
        public int Demand;
        public int Product;
        public int Next;
    }
}
