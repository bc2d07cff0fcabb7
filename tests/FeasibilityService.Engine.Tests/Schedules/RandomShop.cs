using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Engine.Tests.Schedules;

/// <summary>A random shop with every feature of the clock. Times are multiples of a quarter, so exact fits and ties are common.</summary>
internal sealed class RandomShop
{
    private static readonly DateOnly Start = new(2027, 3, 4);

    private readonly Random _random;
    private readonly Horizon? _horizon;

    /// <param name="splits">Whether operations may be split.</param>
    /// <param name="fractions">Whether quantities and batches may be other than whole.</param>
    public RandomShop(int seed, int maxOperations, int maxQuantity, bool splits, bool fractions = false)
    {
        _random = new Random(seed);
        var size = 1 + (maxOperations / 10);
        if (_random.Next(4) > 0)
        {
            var workdays = Chance(2) ? Enum.GetValues<DayOfWeek>().Where(day => day != DayOfWeek.Saturday).ToHashSet() : null;
            _horizon = new Horizon(Start, Bucket.Day, _random.Next(2, 7) * size, workdays);
        }

        var scale = _horizon is null ? 3 * size : 1;
        Machine[] machines = [.. Enumerable.Range(0, _random.Next(1, 3 + size)).Select(i => NewMachine(i, scale))];
        Routing[] routings = [.. Enumerable.Range(0, 3).SelectMany(p => NewRoute($"P{p}", machines.Length, splits, fractions))];
        Factory = new Factory(machines, routings, _horizon);
        Options = new ScheduleOptions(UseReserve: Chance(2), AsOf: _horizon is not null && Chance(6) ? Start.AddDays(1) : null)
        {
            TimeLimit = TimeSpan.FromMinutes(10),
            MaxThreads = 1,
        };
        var operations = 0;
        while (true)
        {
            var order = NewOrder(maxQuantity, fractions);
            operations += Factory.OperationsOf(order.Product).End - Factory.OperationsOf(order.Product).First;
            if (operations > maxOperations)
                break;
            Orders.Add(order);
        }
    }

    public Factory Factory { get; }

    public List<Order> Orders { get; } = [];

    public ScheduleOptions Options { get; }

    private bool Chance(int oneIn) => _random.Next(oneIn) == 0;

    private T OneOf<T>(params T[] values) => values[_random.Next(values.Length)];

    private Machine NewMachine(int number, int scale) => new(
        $"M{number}",
        OneOf(2, 3, 4, 4, 6) * scale,
        Speed: OneOf(1, 1, 1, 0.5m, 2),
        Reserve: Chance(12),
        CapacityOn: _horizon is not null && Chance(3) ? new Dictionary<DateOnly, decimal> { [Start.AddDays(1)] = OneOf(0, 1, 7) } : null,
        Units: OneOf(1, 1, 1, 2),
        CapacityOnWeekday: _horizon is not null && Chance(4) ? new Dictionary<DayOfWeek, decimal> { [DayOfWeek.Sunday] = 1.5m } : null);

    private IEnumerable<Routing> NewRoute(string product, int machineCount, bool splits, bool fractions)
    {
        var hasSteps = !Chance(4);
        for (var operation = _random.Next(1, 4); operation > 0; operation--)
        {
            var batch = Chance(5) ? OneOf(2, fractions ? 0.75m : 3) : (decimal?)null;
            var wait = _horizon is not null && Chance(5) ? 1 : 0;
            var rules = new OperationRules(hasSteps ? _random.Next(4) : null, wait, splits && !Chance(4), batch);
            var hasLoad = !Chance(10);
            foreach (var machine in Enumerable.Range(0, machineCount).OrderBy(_ => _random.Next()).Take(_random.Next(1, 3)))
            {
                var rate = hasLoad ? OneOf(0.5m, 1, 1, fractions ? 0.3333333333333333m : 1.5m) : 0;
                var setup = hasLoad && Chance(3) ? OneOf(0.5m, 1) : 0;
                yield return new Routing(product, [machine], $"O{operation}", rate, Setup: setup, Rules: rules);
            }
        }
    }

    private Order NewOrder(int maxQuantity, bool fractions)
    {
        var product = _random.Next(Factory.Products.Count);
        var quantity = _random.Next(1, maxQuantity + 1) + (fractions && Chance(3) ? 0.3m : 0);
        var order = new Order(null, product, quantity, Priority: Chance(2) ? _random.Next(1, 3) : null);
        if (_horizon is not null)
        {
            var release = Chance(3) ? _random.Next(_horizon.Periods / 2) : 0;
            order = order with { Release = Start.AddDays(release), Due = Start.AddDays(_random.Next(release, _horizon.Periods)) };
        }

        if (!Chance(5))
            return order;
        var operation = Factory.OperationsOf(product).First;
        var alternatives = new List<Alternative>();
        Factory.GetAlternatives(operation, useReserve: true, alternatives);
        var machine = Chance(2) ? Factory.Machines[alternatives[^1].Machine].Id : null;
        var progress = new OperationProgress(Factory.OperationName(operation), _random.Next(2), machine);
        return order with { Operations = new Progress([progress]) };
    }
}
