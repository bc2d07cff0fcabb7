namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// One thread's share of improving. No method is best on all plans, so three take turns: the one that has spent the least effort goes
/// next, and effort that improved the best schedule counts for less. With one thread, the same seed takes the same steps.
/// </summary>
internal sealed class LocalSearch(Shop shop, Incumbent incumbent, int seed, Pace pace)
{
    private readonly Random _random = new(seed);
    private Redispatching? _redispatching;

    // Made on first use, since a thread may never come to search.
    private Redispatching Redispatching => _redispatching ??= new Redispatching(shop, incumbent, _random, pace);

    /// <exception cref="OperationCanceledException">The pace has ended.</exception>
    public void Follow(Quotas quotas) => Redispatching.TryQuotas(quotas);

    /// <summary>Ends when the schedule is optimal, or nothing has improved for long, considering the plan's size.</summary>
    /// <exception cref="OperationCanceledException">The pace has ended.</exception>
    public void Run()
    {
        pace.ThrowIfEnded();
        var redispatching = Redispatching;
        redispatching.TryClassicalRules();

        var tabu = new TabuSearch(shop, incumbent, _random, pace);
        var population = new Population(shop, incumbent, tabu, redispatching, _random);
        var tightening = new Tightening(shop, incumbent, tabu, _random);

        // Once every order ends, a makespan leaves nothing to trade, and is the population's alone.
        double TradingShare() => shop.IsMakespan && incumbent.Best.Cost.Finish < shop.Clock.End ? 0.05 : 1;
        var methods = new PriorityQueue<(Action Step, Func<double> Share), double>();
        methods.Enqueue((population.Step, () => 1), 0);
        methods.Enqueue((tightening.Step, TradingShare), 1);
        methods.Enqueue((redispatching.Step, () => TradingShare() / 2), 2);

        // About a tenth of a second for 20 operations, and ten seconds for 100.
        var patience = 100_000 + (1000 * Math.Pow(shop.Operations.Length, 3));
        var idle = 0.0;
        while (!incumbent.IsOptimal && idle < patience && methods.TryDequeue(out var method, out var spent))
        {
            pace.ThrowIfEnded();
            var before = incumbent.Best;
            var effort = tabu.Effort + redispatching.Effort;
            method.Step();
            effort = tabu.Effort + redispatching.Effort - effort + 1;
            var improved = incumbent.Best != before;
            idle = improved ? 0 : idle + effort;
            methods.Enqueue(method, spent + (effort / method.Share() / (improved ? 4 : 1)));
        }
    }
}
