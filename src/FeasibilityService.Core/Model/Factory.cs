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
    private readonly Dictionary<string, int> _machineNumbers;
    private readonly OperationRules?[] _rules;
    private readonly Day[] _days;

    public Factory(IReadOnlyList<Machine> machines, IReadOnlyList<Routing> routings, Horizon? horizon = null, TimeUnit? timeUnit = null)
    {
        Machines = machines;
        Horizon = horizon;
        TimeUnit = timeUnit;
        HasReserve = machines.Any(m => m.Reserve) || routings.Any(r => r.Reserve);
        _machineNumbers = machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index, StringComparer.Ordinal);
        _days = [.. Enumerable.Range(0, Periods).Select(DayOf)];

        var keys = NumberRoutings(routings);
        _routings = [.. routings];
        Array.Sort(keys, _routings);
        Products = [.. _productNumbers.Keys];
        _firstRouting = Starts(keys.Length, i => keys[i]);
        _firstOperation = Starts(OperationCount, operation => keys[_firstRouting[operation]] >> 32);
        HasRates = Enumerable.Range(1, Math.Max(0, keys.Length - 1))
            .Any(i => keys[i] == keys[i - 1] && TimesDiffer(_routings[i], _routings[i - 1]));
        PairCount = routings.Sum(r => (long)r.Machines.Length);
        _rules = routings.Any(r => r.Rules is not null) ? [.. Enumerable.Range(0, OperationCount).Select(MergeRules)] : [];
        Footprint = 4096 + (100L * OperationCount) + (60 * PairCount)
            + routings.Sum(routing => 120L + (2 * (routing.Product.Length + (routing.Operation?.Length ?? 0))))
            + machines.Sum(machine => 200L + (2 * machine.Id.Length) + (40 * (machine.CapacityOn?.Count ?? 0)));
    }

    public IReadOnlyList<Machine> Machines { get; }

    /// <summary>Product ids, in the order of their first routing.</summary>
    public IReadOnlyList<string> Products { get; }

    public Horizon? Horizon { get; }

    public TimeUnit? TimeUnit { get; }

    public int Periods => Horizon?.Periods ?? 1;

    public bool HasReserve { get; }

    /// <summary>Whether some operation's load per unit or setup depends on the machine, reserve included.</summary>
    public bool HasRates { get; }

    public int OperationCount => _firstRouting.Length - 1;

    public long PairCount { get; }

    /// <summary>Roughly the bytes that it holds.</summary>
    public long Footprint { get; }

    public bool TryFindProduct(string id, out int product) => _productNumbers.TryGetValue(id, out product);

    public bool TryFindMachine(string id, out int machine) => _machineNumbers.TryGetValue(id, out machine);

    /// <summary>The number of the product's operation of this name, or -1. Null finds the operation that has no name.</summary>
    public int FindOperation(int product, string? name)
    {
        var (first, end) = OperationsOf(product);
        for (var operation = first; operation < end; operation++)
        {
            if (OperationName(operation) == name)
                return operation;
        }

        return -1;
    }

    /// <summary>A product's operations are numbered consecutively, from <c>First</c> up to but excluding <c>End</c>.</summary>
    public (int First, int End) OperationsOf(int product) => (_firstOperation[product], _firstOperation[product + 1]);

    public string? OperationName(int operation) => _routings[_firstRouting[operation]].Operation;

    public OperationRules RulesOf(int operation) => (_rules.Length == 0 ? null : _rules[operation]) ?? OperationRules.None;

    /// <summary>
    /// Whether the product has a step, a setup, a wait or an operation that is not split, so that its orders take lead time.
    /// </summary>
    public bool HasLeadTime(int product)
    {
        var (first, end) = OperationsOf(product);
        foreach (var routing in _routings.AsSpan(_firstRouting[first].._firstRouting[end]))
        {
            if (routing.Setup > 0 || routing.Rules is { Step: not null } or { Wait: > 0 } or { MaySplit: false })
                return true;
        }

        return false;
    }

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
                    alternatives.Add(new Alternative(machine, routing.LoadPerUnit, routing.Weight, reserve, routing.Setup));
            }
        }

        alternatives.Sort(static (a, b) => a.Machine - b.Machine);
    }

    /// <summary>As above, for an order that may be fixed to one machine.</summary>
    public void GetAlternatives(in Order order, int operation, bool useReserve, List<Alternative> alternatives)
    {
        GetAlternatives(operation, useReserve, alternatives);
        if (order.FixedMachine(OperationName(operation)) is { } id)
            alternatives.RemoveAll(alternative => Machines[alternative.Machine].Id != id);
    }

    /// <summary>The same factory with more time, and with the same numbers for everything.</summary>
    public Factory With(IEnumerable<ExtraTime> overtime)
    {
        Machine[] machines = [.. Machines];
        foreach (var extras in overtime.GroupBy(extra => extra.Machine))
        {
            var machine = machines[extras.Key];
            var dates = machine.CapacityOn?.ToDictionary() ?? [];
            foreach (var extra in extras)
                dates[_days[extra.Period].Date] = Time(extras.Key, extra.Period) + extra.Time;
            machines[extras.Key] = machine with { CapacityOn = dates };
        }

        return new Factory(machines, _routings, Horizon, TimeUnit);
    }

    /// <summary>One unit's own time in a period. A date wins over a holiday, that over a weekday, and that over the workdays.</summary>
    public decimal Time(int machine, int period)
    {
        var definition = Machines[machine];
        var day = _days[period];
        if (definition.CapacityOn is { } dates && dates.TryGetValue(day.Date, out var time))
            return time;
        if (day.IsHoliday)
            return 0;
        if (definition.CapacityOnWeekday is { } weekdays && weekdays.TryGetValue(day.Date.DayOfWeek, out time))
            return time;
        return day.IsWorkday ? definition.Capacity : 0;
    }

    /// <summary>Time × speed × units: the load that the machine can take in a period.</summary>
    public decimal Capacity(int machine, int period) => Time(machine, period) * Machines[machine].Speed * Machines[machine].Units;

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

    private static bool TimesDiffer(Routing a, Routing b) => a.LoadPerUnit != b.LoadPerUnit || a.Setup != b.Setup;

    private Day DayOf(int period)
    {
        var date = Horizon?.FirstDay(period) ?? default;
        return new Day(date, Horizon?.Workdays?.Contains(date.DayOfWeek) ?? true, Horizon?.Holidays?.Contains(date) ?? false);
    }

    private OperationRules? MergeRules(int operation)
    {
        OperationRules? rules = null;
        foreach (var routing in _routings.AsSpan(_firstRouting[operation].._firstRouting[operation + 1]))
            rules = rules?.With(routing.Rules) ?? routing.Rules;
        return rules;
    }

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

    /// <summary>A period's first day.</summary>
    private readonly record struct Day(DateOnly Date, bool IsWorkday, bool IsHoliday);
}
