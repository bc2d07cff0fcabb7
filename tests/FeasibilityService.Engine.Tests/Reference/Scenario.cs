using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Engine.Tests.Reference;

[Flags]
public enum Features
{
    Plain = 0,
    Rates = 1,
    Dates = 2,
    Reserve = 4,

    /// <summary>Steps, setups, batches, waits, units, progress and fixed machines.</summary>
    Shop = 8,
    All = Rates | Dates | Reserve | Shop,

    /// <summary>Weights are the machines' hourly costs, for some products with an amount on top.</summary>
    HourlyCosts = 16,
}

/// <summary>A small random factory, and random orders for it. Numbers are coarse, so that exact fits and ties are common.</summary>
public sealed class Scenario
{
    private static readonly decimal[] Rates = [0.25m, 0.5m, 1, 1, 1.5m, 2, 3];

    private readonly bool _isShop;
    private readonly decimal[] _rates;

    public Scenario(int seed, Features features, int maxMachines = 6, int maxPeriods = 6, decimal[]? rates = null)
    {
        Random = new Random(seed);
        _rates = rates ?? Rates;
        _isShop = features.HasFlag(Features.Shop);
        if (features.HasFlag(Features.Dates))
            Horizon = RandomHorizon(maxPeriods);
        var reserve = features.HasFlag(Features.Reserve);
        Machines = [.. Enumerable.Range(0, Random.Next(2, maxMachines + 1)).Select(i => RandomMachine($"M{i}", reserve))];
        for (var product = Random.Next(1, maxMachines + 2); product > 0; product--)
        {
            var isShop = _isShop && !Chance(5);
            var hasSteps = isShop && !Chance(4);
            for (var operation = Chance(isShop ? 2 : 3) ? Random.Next(2, 4) : 1; operation > 0; operation--)
            {
                var rules = isShop ? RandomRules(hasSteps) : null;
                AddOperation($"P{product}", $"O{operation}", features.HasFlag(Features.Rates) && !Chance(3), reserve, rules);
            }
        }

        if (features.HasFlag(Features.HourlyCosts))
            Routings = [.. Routings.SelectMany(row => row.Machines.Select(machine => AtHourlyCost(row, machine, onTop: seed % 2)))];
        Random.Shuffle(CollectionsMarshal.AsSpan(Routings));
        UseReserve = reserve && Chance(2);
        AsOf = Horizon is not null && Chance(4) ? RandomDate(0) : null;
        Factory = new Factory(Machines, Routings, Horizon);
    }

    public static TheoryData<Features> EveryMix => [.. Enumerable.Range(0, 16).Select(mix => (Features)mix)];

    public Random Random { get; }

    public Horizon? Horizon { get; }

    public List<Machine> Machines { get; }

    public List<Routing> Routings { get; } = [];

    public bool UseReserve { get; set; }

    public DateOnly? AsOf { get; }

    public Factory Factory { get; }

    /// <summary>Runs the check on a fixed range of seeds, and names the one that fails. SEEDS=20 runs twenty times as many.</summary>
    public static void ForSeeds(int count, Action<int> check)
    {
        for (var seed = 0; seed < count * int.Parse(Environment.GetEnvironmentVariable("SEEDS") ?? "1", provider: null); seed++)
        {
            try
            {
                check(seed);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed}: {failure.Message}", failure);
            }
        }
    }

    public bool Chance(int oneIn) => Random.Next(oneIn) == 0;

    public Order RandomOrder(string? id = null)
    {
        DateOnly? release = Horizon is not null && Chance(2) ? RandomDate(0) : null;
        DateOnly? due = Horizon is not null && !Chance(4) ? RandomDate(3) : null;
        var order = new Order(
            id, Random.Next(Factory.Products.Count), Random.Next(0, 17) / 2m, release > due ? due : release, release > due ? release : due);
        return _isShop ? order with { Priority = Chance(2) ? Random.Next(1, 3) : null, Operations = RandomProgress(order) } : order;
    }

    public Progress? RandomProgress(Order order)
    {
        if (!_isShop || !Chance(3))
            return null;

        var operations = Routings.Where(row => row.Product == Factory.Products[order.Product]).GroupBy(row => row.Operation);
        return new Progress(operations.Select(rows => new OperationProgress(
            rows.Key,
            Chance(2) ? order.Quantity * Random.Next(3) / 2 : null,
            Chance(3) ? Machines[Random.GetItems(rows.SelectMany(row => row.Machines).ToArray(), 1)[0]].Id : null)));
    }

    public List<Order> RandomOrders(int most) => [.. Enumerable.Range(0, Random.Next(most + 1)).Select(_ => RandomOrder())];

    public Plan PlanOf(IEnumerable<Order> orders, bool? useReserve = null)
    {
        var plan = new Plan(Layout.Of(Factory, useReserve ?? UseReserve), Factory.FirstPeriod(AsOf));
        foreach (var order in orders)
            plan.Add(order);
        return plan;
    }

    private static Routing AtHourlyCost(Routing row, int machine, int onTop) =>
        row with { Machines = [machine], Weight = (row.LoadPerUnit * (machine * 3 % 5)) + (row.Product == "P1" ? onTop : 0) };

    private DateOnly RandomDate(int daysPastTheEnd) =>
        DateOnly.FromDayNumber(Random.Next(Horizon.Start.DayNumber - 2, Horizon.End.DayNumber + 1 + daysPastTheEnd));

    private Horizon RandomHorizon(int maxPeriods)
    {
        var (start, periods) = (new DateOnly(2027, 2, 1), Random.Next(1, maxPeriods + 1));
        return Random.Next(4) switch
        {
            0 => new Horizon(start.AddDays(3), Bucket.Week, periods),
            1 => new Horizon(start, Bucket.Month, periods),
            2 => new Horizon(start, Bucket.Day, periods),
            _ => new Horizon(
                start,
                Bucket.Day,
                periods,
                Enum.GetValues<DayOfWeek>().Where(_ => !Chance(5)).ToHashSet(),
                new HashSet<DateOnly> { start.AddDays(2) }),
        };
    }

    private Machine RandomMachine(string id, bool reserve) => new(
        id,
        Chance(12) ? 0 : Random.Next(1, Horizon is null ? 25 : 10),
        Chance(20) ? 0 : Chance(3) ? Rates[Random.Next(Rates.Length)] : 1,
        Reserve: reserve && Chance(5),
        CapacityOn: Horizon is not null && Chance(3)
            ? new Dictionary<DateOnly, decimal> { [Horizon.FirstDay(Random.Next(Horizon.Periods))] = Random.Next(12) }
            : null,
        Units: _isShop && Chance(3) ? Random.Next(2, 4) : 1,
        CapacityOnWeekday: _isShop && Horizon?.Bucket == Bucket.Day && Chance(3)
            ? new Dictionary<DayOfWeek, decimal> { [(DayOfWeek)Random.Next(7)] = Random.Next(12) }
            : null);

    private OperationRules RandomRules(bool hasSteps) => new(
        hasSteps ? Random.Next(3) : null,
        Horizon is not null && Chance(5) ? Random.Next(1, 3) : null,
        Chance(3) ? false : null,
        Chance(4) ? Random.Next(1, 6) / 2m : null);

    private void AddOperation(string product, string operation, bool ratesDiffer, bool reserve, OperationRules? rules)
    {
        var machines = Enumerable.Range(0, Machines.Count).OrderBy(_ => Random.Next()).Take(Random.Next(1, 4));
        var rate = Chance(25) ? 0 : _rates[Random.Next(_rates.Length)];
        var setup = rules is not null && Chance(2) ? Random.Next(4) / 2m : 0;
        foreach (var row in machines.Chunk(Chance(3) ? 2 : 1))
        {
            var loadPerUnit = ratesDiffer && rate > 0 ? _rates[Random.Next(_rates.Length)] : rate;
            var routing = new Routing(product, row, operation, loadPerUnit, Chance(2) ? 0 : Random.Next(-1, 5), reserve && Chance(6));
            Routings.Add(routing with { Setup = setup > 0 && ratesDiffer ? Random.Next(1, 4) / 2m : setup, Rules = rules });
        }
    }
}
