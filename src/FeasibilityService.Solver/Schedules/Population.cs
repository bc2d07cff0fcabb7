namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Pursues the whole goal at once: every order on its target, or the least makespan. A tabu search soon circles in one region, so a
/// few good schedules are kept, and each new search starts halfway between two of them (a memetic algorithm). On a large plan the
/// first search never stalls, and is simply continued. Each step costs one tabu search.
/// </summary>
internal sealed class Population(Shop shop, Incumbent incumbent, TabuSearch tabu, Redispatching redispatching, Random random)
{
    private const int Size = 6;
    private const int PatiencePerOperation = 8;
    private const int MaxPatience = 10_000;

    private readonly long[] _targets = [.. Enumerable.Range(0, shop.Orders.Length).Select(shop.TargetOf)];
    private readonly List<Attempt> _members = [];
    private Attempt? _unfinished;
    private int _rejections;

    public void Step()
    {
        var patience = Math.Min(PatiencePerOperation * shop.Operations.Length, MaxPatience);
        var attempt = tabu.Run(_unfinished?.Runs ?? NextStart(), _targets, keepsTightening: shop.IsMakespan, patience);
        var goesOn = attempt.WasCutShort && attempt.Miss < (_unfinished?.Miss ?? double.PositiveInfinity);
        _unfinished = goesOn ? attempt : null;
        if (!goesOn)
            Admit(attempt with { Runs = tabu.ByStart(attempt.Runs) });
    }

    private Run[] NextStart()
    {
        if (_members.Count == 0)
            return incumbent.Best.Runs;
        if (_members.Count < Size)
            return redispatching.Sample().Runs;
        var first = random.Next(_members.Count);
        var second = (first + 1 + random.Next(_members.Count - 1)) % _members.Count;
        return Cross(_members[first].Runs, _members[second].Runs);
    }

    private void Admit(Attempt attempt)
    {
        var isBetter = _members.Count < Size || attempt.Miss < _members[^1].Miss;
        _rejections = isBetter ? 0 : _rejections + 1;
        _members.Insert(_members.Count(member => member.Miss < attempt.Miss), attempt);

        // When offspring keep failing, the members have become alike. All but the best make room for fresh ones.
        var kept = _rejections > 3 * Size ? 1 : Size;
        if (_members.Count > kept)
            _members.RemoveRange(kept, _members.Count - kept);
    }

    /// <summary>
    /// Each operation takes its runs from one parent, and its place in the list from the mean of both. What comes first in both comes
    /// first in the child, so steps stay in order.
    /// </summary>
    private Run[] Cross(Run[] mother, Run[] father)
    {
        var places = new double[shop.Operations.Length];
        var weight = 0.3 + (0.4 * random.NextDouble());
        AddPlaces(mother, weight, places);
        AddPlaces(father, 1 - weight, places);
        bool[] fromMother = [.. places.Select(_ => random.NextDouble() < weight)];
        var runs = mother.Where(run => fromMother[run.Operation]).Concat(father.Where(run => !fromMother[run.Operation]));
        return shop.Join(runs.OrderBy(run => places[run.Operation]));
    }

    private static void AddPlaces(Run[] runs, double weight, double[] places)
    {
        var isSeen = new bool[places.Length];
        for (var i = 0; i < runs.Length; i++)
        {
            if (!isSeen[runs[i].Operation])
                places[runs[i].Operation] += weight * i / runs.Length;
            isSeen[runs[i].Operation] = true;
        }
    }
}
