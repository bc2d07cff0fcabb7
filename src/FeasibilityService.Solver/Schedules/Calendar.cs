using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Converts between moments and a unit's <em>working time</em>: the ticks that it has been open since the horizon began. In working
/// time a run never pauses, so everything that concerns one unit is plain arithmetic. Before and after the horizon a unit is always
/// open, which lets the search measure by how much a schedule misses. Both conversions are monotone, and take constant time
/// unless capacities are very uneven.
/// </summary>
internal sealed class Calendar
{
    private readonly long[] _before;
    private readonly int[] _firstPeriod;
    private readonly int _bucketShift;
    private readonly int _shift;
    private readonly long _end;

    /// <param name="capacities">Ticks in each period.</param>
    public Calendar(Clock clock, long[] capacities)
    {
        Debug.Assert(capacities.Length == clock.Periods && capacities.All(capacity => capacity <= clock.Stride));
        _shift = clock.Shift;
        _end = clock.End;
        _before = new long[capacities.Length + 1];
        for (var period = 0; period < capacities.Length; period++)
            _before[period + 1] = _before[period] + capacities[period];
        Total = _before[^1];

        // Working time is cut into buckets of about a period's length, and each knows the period in which it begins.
        _bucketShift = BitOperations.Log2((ulong)(Total / capacities.Length));
        _firstPeriod = new int[Total == 0 ? 0 : ((Total - 1) >> _bucketShift) + 1];
        for (var bucket = 0; bucket < _firstPeriod.Length; bucket++)
            _firstPeriod[bucket] = PeriodAt((long)bucket << _bucketShift, _firstPeriod[Math.Max(0, bucket - 1)]);
    }

    /// <summary>The working time of the whole horizon.</summary>
    public long Total { get; }

    /// <summary>All runs that outlast the horizon are equally useless. Cutting them to this keeps sums from overflowing.</summary>
    public long TooLong => Total + (1L << _shift);

    public long CapacityOf(int period) => _before[period + 1] - _before[period];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long WorkAt(long moment)
    {
        if ((ulong)moment >= (ulong)_end)
            return moment < 0 ? moment : Total + (moment - _end);
        var period = (int)(moment >> _shift);
        return Math.Min(_before[period] + (moment - ((long)period << _shift)), _before[period + 1]);
    }

    /// <summary>The last moment with this working time: where a run that starts there begins to work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StartAt(long work)
    {
        if ((ulong)work >= (ulong)Total)
            return work < 0 ? work : _end + (work - Total);
        var period = PeriodAt(work, _firstPeriod[work >> _bucketShift]);
        return ((long)period << _shift) + (work - _before[period]);
    }

    /// <summary>The first moment with this working time: where a run that ends there stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndAt(long work) => StartAt(work - 1) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PeriodAt(long work, int period)
    {
        while (_before[period + 1] <= work)
            period++;
        return period;
    }
}
