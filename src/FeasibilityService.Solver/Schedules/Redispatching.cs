namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Looks for a better <see cref="DispatchRule"/>: first among the classical ones, then by changing the best at random and keeping
/// what is no worse. A pass rebuilds everything, so this makes the coarse decisions that moving single runs cannot: which orders go
/// first, which are split, and which are given up. Each step costs one pass.
/// </summary>
internal sealed class Redispatching(Shop shop, Incumbent incumbent, Random random, Pace pace)
{
    // What placing an operation costs, in the effort of computing one time in the graph.
    private const int EffortPerOperation = 100;

    private readonly Dispatcher _dispatcher = new(shop);
    private readonly long[] _finishes = new long[shop.Orders.Length];
    private readonly bool _canSplit = shop.Operations.Any(operation => operation.CanSplit);
    private readonly bool _canKeepBusy = ShopFloor.Suits(shop);
    private DispatchRule _rule = DispatchRule.First(shop);
    private Solution? _best;

    public long Effort { get; private set; }

    public void TryClassicalRules()
    {
        // The first schedule came from the first rule. Each round varies one thing in the best rule so far.
        TryAll([_rule, _rule with { KeepsBusy = false }]);
        if (_canSplit)
            TryAll(Enum.GetValues<Splitting>().Select(_rule.Splits));
        if (shop.LevelCount > 1)
        {
            var byPriority = _rule.Delays(order => shop.Orders[order].Level * 2.0 * shop.Clock.Periods);
            TryAll([byPriority with { KeepsBusy = _canKeepBusy }, byPriority with { KeepsBusy = false }]);
        }

        TryAll(((double[])[0, 3, 10]).Select(thrift => _rule with { Thrift = thrift }));
        TryAll(((double[])[0, 1, 2.5]).Select(lead => _rule with { Lead = lead }));

        // Where not all can be on time, putting long orders back keeps the most dates.
        double PeriodsOf(int order) => (double)(shop.Orders[order].Earliest - shop.Orders[order].Release) / shop.Clock.Stride;
        TryAll(((double[])[2, 10, 100]).Select(weight => _rule.Delays(order => weight * PeriodsOf(order))));
    }

    public void TryQuotas(Quotas quotas)
    {
        var rule = DispatchRule.First(shop) with { Lead = 1, KeepsBusy = false, Quotas = quotas };
        TryAll(Enum.GetValues<Splitting>().Select(rule.Splits));
    }

    public void Step() => Try(Changed());

    /// <summary>A schedule near the best rule's, for another search to start from.</summary>
    public Solution Sample() => Try(Shaken());

    private void TryAll(IEnumerable<DispatchRule> rules)
    {
        foreach (var rule in rules)
            Try(rule);
    }

    private Solution Try(DispatchRule rule)
    {
        if (incumbent.IsOptimal)
            return incumbent.Best;
        var solution = _dispatcher.Dispatch(rule, pace);
        Effort += EffortPerOperation * (solution.Runs.Length + 10L);
        incumbent.Offer(solution);
        if (_best?.Cost.IsBelow(solution.Cost) != true)
        {
            _best = solution;
            _rule = rule;
            _dispatcher.Finishes.CopyTo(_finishes, 0);
        }

        return solution;
    }

    private DispatchRule Changed() => random.Next(8) switch
    {
        0 => _rule with { Lead = 3 * random.NextDouble(), KeepsBusy = _canKeepBusy && random.Next(2) == 0 },
        1 => _rule with { Thrift = Math.Pow(3 * random.NextDouble(), 2) },
        2 when _canSplit => WithSomeOrders(order => order with { Splitting = (Splitting)random.Next(3) }),
        2 or 3 => Hurried(),
        _ => WithSomeOrders(order => order with { Delay = order.Delay + (random.Next(2) == 0 ? RandomSpan() : -RandomSpan()) }),
    };

    /// <summary>Moves late orders forward in the queue, the most urgent priority that has any first.</summary>
    private DispatchRule Hurried()
    {
        var last = shop.IsMakespan ? _finishes.Where(finish => finish != Clock.Never).DefaultIfEmpty().Max() : long.MaxValue;
        bool IsLate(int order) => _finishes[order] > shop.TargetOf(order) || _finishes[order] == last;
        var level = Enumerable.Range(0, _finishes.Length).Where(IsLate).Select(order => shop.Orders[order].Level).DefaultIfEmpty().Min();
        var span = RandomSpan();
        var share = random.NextDouble();
        return _rule.Delays(order => IsLate(order) && shop.Orders[order].Level == level && random.NextDouble() < share ? -span : 0);
    }

    private DispatchRule Shaken()
    {
        var span = RandomSpan();
        return _rule.Delays(_ => span * random.NextDouble()) with { Thrift = _rule.Thrift * 2 * random.NextDouble() };
    }

    private DispatchRule WithSomeOrders(Func<Treatment, Treatment> change)
    {
        Treatment[] orders = [.. _rule.Orders];
        for (var count = 1 + random.Next(3); count > 0; count--)
        {
            var order = random.Next(orders.Length);
            orders[order] = change(orders[order]);
        }

        return _rule with { Orders = orders };
    }

    /// <summary>Periods, from a thousandth of the schedule's length to twice that length, each scale as likely as another.</summary>
    private double RandomSpan() =>
        2.0 * Math.Min(_best!.Cost.Finish, shop.Clock.End) / shop.Clock.Stride * Math.Pow(2000, -random.NextDouble());
}
