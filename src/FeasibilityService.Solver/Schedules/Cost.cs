namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// How good a schedule is: terms that are compared in order, the smaller the better. There is one for each priority, and a last one.
/// For lateness they are the periods late, and then the number of late orders. For makespan they count the orders that do not end
/// within the horizon, and the last is the finish of the others.
/// </summary>
internal sealed class Cost(Shop shop)
{
    private readonly long[] _terms = new long[shop.LevelCount + 1];

    public int LateOrderCount { get; private set; }

    public long Finish { get; private set; }

    public static Cost Of(Shop shop, ReadOnlySpan<long> finishes)
    {
        var cost = new Cost(shop);
        cost.Measure(finishes);
        return cost;
    }

    public bool IsBelow(Cost other) => _terms.AsSpan().SequenceCompareTo(other._terms) < 0;

    /// <summary>Overwrites this cost. Only for one that has not been shared.</summary>
    public void Measure(ReadOnlySpan<long> finishes)
    {
        var clock = shop.Clock;
        var orders = shop.Orders;
        var lastWithin = 0L;
        var last = 0L;
        var late = 0;
        Array.Clear(_terms);
        for (var order = 0; order < finishes.Length; order++)
        {
            var period = clock.PeriodOf(finishes[order]);
            var ends = period < clock.Periods;
            last = Math.Max(last, finishes[order]);
            if (ends)
                lastWithin = Math.Max(lastWithin, finishes[order]);
            if (period <= orders[order].DuePeriod)
                continue;

            // An order that does not end counts a whole horizon, which is more than any other can be late.
            late++;
            if (!ends)
                _terms[orders[order].Level] += clock.Periods;
            else if (!shop.IsMakespan)
                _terms[orders[order].Level] += period - orders[order].DuePeriod;
        }

        _terms[^1] = shop.IsMakespan ? lastWithin : late;
        LateOrderCount = late;
        Finish = last;
    }
}
