namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Improves the best schedule where not every order can be on time. Each order gets the period in which it finishes now as its
/// deadline, one late order gets an earlier one, and a short tabu search tries to keep them all. Less urgent orders have to give way,
/// and sometimes one of the same priority does, in case the trade is worth it. Each step costs that search.
/// </summary>
internal sealed class Tightening(Shop shop, Incumbent incumbent, TabuSearch tabu, Random random)
{
    private const int Patience = 30;

    private readonly long[] _deadlines = new long[shop.Orders.Length];
    private readonly List<int> _late = [];

    // How many orders are tightened at once. It doubles with success and halves with failure.
    private int _count = 1;

    public void Step()
    {
        var best = incumbent.Best;
        var finishes = tabu.FinishesOf(best.Runs);
        _late.Clear();
        for (var order = 0; order < finishes.Length; order++)
        {
            var period = shop.Clock.PeriodOf(finishes[order]);
            var target = shop.TargetOf(order);
            _deadlines[order] = period == shop.Clock.Periods ? Clock.Never : Math.Max(target, shop.Clock.LastMomentOf(period));
            if (finishes[order] > target)
                _late.Add(order);
        }

        if (_late.Count == 0 && !(shop.IsMakespan && _deadlines.Contains(Clock.Never)))
            return;

        // With orders left out, the makespan of the others is what remains to be improved.
        var shortens = shop.IsMakespan && (_late.Count == 0 || random.Next(2) == 0);
        if (!shortens)
            Tighten(finishes);
        tabu.Run(best.Runs, _deadlines, keepsTightening: shortens, patience: shortens ? 10 * Patience : Patience);
        _count = incumbent.Best == best ? Math.Max(1, _count / 2) : Math.Min(_late.Count + 1, 2 * _count);
    }

    private void Tighten(long[] finishes)
    {
        // Of two late orders the more urgent is taken, so urgent ones get most tries and the others some.
        var level = Math.Min(shop.Orders[RandomLate()].Level, shop.Orders[RandomLate()].Level);
        _late.RemoveAll(order => shop.Orders[order].Level != level);
        if (random.Next(2) == 0)
        {
            for (var order = 0; order < finishes.Length; order++)
            {
                if (shop.Orders[order].Level > level)
                    _deadlines[order] = Clock.Never;
            }
        }

        var victim = random.Next(2 * finishes.Length);
        if (victim < finishes.Length && shop.Orders[victim].Level >= level)
            _deadlines[victim] = Clock.Never;
        for (var i = 0; i < _count; i++)
        {
            var order = RandomLate();
            var sooner = shop.Clock.LastMomentOf(shop.Clock.PeriodOf(finishes[order]) - 1);
            _deadlines[order] = random.Next(4) == 0 ? shop.TargetOf(order) : sooner;
        }
    }

    private int RandomLate() => _late[random.Next(_late.Count)];
}
