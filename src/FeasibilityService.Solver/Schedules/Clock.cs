using System.Numerics;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Moments as single integers, so that the search compares and subtracts them exactly. Time is counted in ticks, usually a billionth
/// of the factory's time unit. A moment is period × <see cref="Stride"/> + offset, and the stride exceeds every capacity.
/// </summary>
internal sealed class Clock(int periods, long ticksPerUnit, long maxCapacity)
{
    /// <summary>Later than any moment of a schedule, and far enough from overflow to be added to another.</summary>
    public const long Never = 1L << 61;

    public int Periods => periods;

    public long TicksPerUnit => ticksPerUnit;

    /// <summary>The ticks in a millionth of the time unit. Times that differ by less count as equal.</summary>
    public long Tolerance => ticksPerUnit / 1_000_000;

    public int Shift { get; } = BitOperations.Log2((ulong)maxCapacity) + 1;

    public long Stride => 1L << Shift;

    /// <summary>The first moment after the horizon.</summary>
    public long End => StartOf(periods);

    public long StartOf(int period) => (long)period << Shift;

    public long LastMomentOf(int period) => StartOf(period + 1) - 1;

    /// <summary>Everything after the horizon is in the period <see cref="Periods"/>.</summary>
    public int PeriodOf(long moment) => (int)Math.Min(moment >> Shift, periods);

    /// <summary>The moment as it is reported, to a millionth, or null after the horizon.</summary>
    public Moment? Read(long moment)
    {
        if (moment >= End)
            return null;
        var digits = ((moment & (Stride - 1)) + (Tolerance / 2)) / Tolerance;

        // Dividing as decimals would also drop the trailing zeros, but takes longer than all else in writing a run.
        byte scale = 6;
        for (; scale > 0 && digits % 10 == 0; scale--)
            digits /= 10;
        return new Moment(PeriodOf(moment), new decimal((int)digits, (int)(digits >> 32), 0, isNegative: false, scale));
    }
}
