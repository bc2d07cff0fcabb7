using FeasibilityService.Core.Layouts;

namespace FeasibilityService.Core.Model;

/// <summary>
/// One revision of a factory, with dense numbers for its products and operations. Immutable and shared between threads.
/// The definition has been validated by the caller.
/// </summary>
public sealed class Factory
{
    private readonly Dictionary<string, int> _productNumbers = new(StringComparer.Ordinal);
    private readonly Routing[] _routings;
    private readonly int[] _firstOperation;
    private readonly int[] _firstRouting;
    private readonly bool[] _working;
    private readonly Lazy<Layout>[] _layouts;

    public Factory(IReadOnlyList<Machine> machines, IReadOnlyList<Routing> routings, Horizon? horizon = null)
    {
        Machines = machines;
        Horizon = horizon;
        HasReserve = machines.Any(m => m.Reserve) || routings.Any(r => r.Reserve);
        _working = [.. Enumerable.Range(0, Periods).Select(p => horizon?.IsWorking(p) ?? true)];

        var keys = NumberRoutings(routings);
        _routings = [.. routings];
        Array.Sort(keys, _routings);
        Products = [.. _productNumbers.Keys];
        _firstRouting = Starts(keys.Length, i => keys[i]);
        _firstOperation = Starts(OperationCount, operation => keys[_firstRouting[operation]] >> 32);
        HasRates = Enumerable.Range(1, Math.Max(0, keys.Length - 1))
            .Any(i => keys[i] == keys[i - 1] && _routings[i].LoadPerUnit != _routings[i - 1].LoadPerUnit);
        PairCount = routings.Sum(r => (long)r.Machines.Length);

        _layouts = [.. Enumerable.Range(0, 4).Select(i => new Lazy<Layout>(() => new Layout(this, (i & 1) != 0, (i & 2) != 0)))];
    }

    public IReadOnlyList<Machine> Machines { get; }

    /// <summary>Product ids, in the order of their first routing.</summary>
    public IReadOnlyList<string> Products { get; }

    public Horizon? Horizon { get; }

    public int Periods => Horizon?.Periods ?? 1;

    public bool HasReserve { get; }

    /// <summary>Whether some operation's load per unit depends on the machine, reserve included.</summary>
    public bool HasRates { get; }

    public int OperationCount => _firstRouting.Length - 1;

    public long PairCount { get; }

    public bool TryFindProduct(string id, out int product) => _productNumbers.TryGetValue(id, out product);

    /// <summary>The components and power unions under these options, generated on first use and then kept.</summary>
    public Layout Layout(bool useReserve = false, bool averageRates = false) =>
        _layouts[(useReserve && HasReserve ? 1 : 0) | (averageRates ? 2 : 0)].Value;

    /// <summary>A product's operations are numbered consecutively, from <c>First</c> up to but excluding <c>End</c>.</summary>
    public (int First, int End) OperationsOf(int product) => (_firstOperation[product], _firstOperation[product + 1]);

    public string? OperationName(int operation) => _routings[_firstRouting[operation]].Operation;

    /// <summary>Replaces the list's content with the operation's machines, in factory order.</summary>
    public void GetAlternatives(int operation, bool useReserve, List<Alternative> alternatives)
    {
        alternatives.Clear();
        foreach (var routing in _routings.AsSpan(_firstRouting[operation].._firstRouting[operation + 1]))
        {
            foreach (var machine in routing.Machines)
            {
                var reserve = routing.Reserve || Machines[machine].Reserve;
                if (useReserve || !reserve)
                    alternatives.Add(new Alternative(machine, routing.LoadPerUnit, routing.Weight, reserve));
            }
        }

        alternatives.Sort(static (a, b) => a.Machine - b.Machine);
    }

    /// <summary>The machine's own time in a period.</summary>
    public decimal Time(int machine, int period)
    {
        var definition = Machines[machine];
        if (definition.CapacityOn is { } exceptions && exceptions.TryGetValue(Horizon!.FirstDay(period), out var time))
            return time;
        return _working[period] ? definition.Capacity : 0;
    }

    /// <summary>Time × speed: the load that the machine can take in a period.</summary>
    public decimal Capacity(int machine, int period) => Time(machine, period) * Machines[machine].Speed;

    /// <summary>The first period that is still open on the day <paramref name="asOf"/>.</summary>
    public int FirstPeriod(DateOnly? asOf) => asOf is { } date ? Math.Max(0, Horizon!.PeriodOf(date)) : 0;

    /// <summary>Dates gone by mean the first open period; a due date after the horizon, the last.</summary>
    public Window WindowOf(in Order order, int firstPeriod) => Horizon is not { } horizon
        ? default
        : new Window(
            order.Release is { } release ? Math.Max(firstPeriod, horizon.PeriodOf(release)) : firstPeriod,
            order.Due is { } due ? Math.Clamp(horizon.PeriodOf(due), firstPeriod, horizon.Periods - 1) : horizon.Periods - 1);

    /// <summary>Where each run of equal keys starts, and where the last one ends.</summary>
    private static int[] Starts(int count, Func<int, long> key) =>
        [.. Enumerable.Range(0, count).Where(i => i == 0 || key(i) != key(i - 1)), count];

    /// <summary>Sort keys that group routings by product, then by operation, each in the order of first mention.</summary>
    private long[] NumberRoutings(IReadOnlyList<Routing> routings)
    {
        var operations = new Dictionary<(int, string?), int>(routings.Count);
        var keys = new long[routings.Count];
        for (var i = 0; i < keys.Length; i++)
        {
            _productNumbers.TryAdd(routings[i].Product, _productNumbers.Count);
            var product = _productNumbers[routings[i].Product];
            var operation = (product, routings[i].Operation);
            operations.TryAdd(operation, operations.Count);
            keys[i] = ((long)product << 32) + operations[operation];
        }

        return keys;
    }
}
