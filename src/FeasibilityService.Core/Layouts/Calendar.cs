namespace FeasibilityService.Core.Layouts;

/// <summary>A period and an offset in it. Moments compare in that order.</summary>
internal readonly record struct Moment(int Period, double Offset)
{
    private const int Far = 1 << 28;

    /// <summary>After every horizon.</summary>
    public static Moment Never { get; } = new(Far, 0);

    /// <summary>Before every horizon.</summary>
    public static Moment LongAgo { get; } = new(-Far, 0);

    public static Moment EndOf(int period) => new(period, double.PositiveInfinity);

    public static Moment Min(Moment a, Moment b) => a.IsBefore(b) ? a : b;

    public static Moment Max(Moment a, Moment b) => a.IsBefore(b) ? b : a;

    public Moment Shifted(int periods) => new((int)Math.Clamp((long)Period + periods, -Far, Far), Offset);

    private bool IsBefore(Moment other) => Period < other.Period || (Period == other.Period && Offset < other.Offset);
}

/// <summary>When one unit of a machine works: in each period, from offset 0 until its time is used up.</summary>
internal sealed class Calendar
{
    private readonly double[] _time;
    private readonly double[] _workedBefore;

    public Calendar(double[] time)
    {
        _time = time;
        _workedBefore = new double[time.Length + 1];
        for (var period = 0; period < time.Length; period++)
            _workedBefore[period + 1] = _workedBefore[period] + time[period];
        Tolerance = Tolerances.Time + (Tolerances.Rounding * _workedBefore[^1]);
    }

    public int Periods => _time.Length;

    public double Tolerance { get; }

    public double Time(int period) => _time[period];

    /// <summary>The working time from the horizon's start to this moment.</summary>
    public double WorkedBy(Moment moment) => (uint)moment.Period < Periods
        ? _workedBefore[moment.Period] + Math.Min(moment.Offset, _time[moment.Period])
        : _workedBefore[Math.Clamp(moment.Period, 0, Periods)];

    /// <summary>The first period with working time after the moment. Beyond the horizon if there is none.</summary>
    public int FirstPeriodAfter(Moment moment)
    {
        var period = moment.Period;
        if (period < Periods && moment.Offset > Tolerance && _time[period] <= moment.Offset + Tolerance)
            period++;
        while (period < Periods && _time[period] == 0)
            period++;
        return period;
    }

    /// <summary>The last period with working time before the moment. Negative if there is none.</summary>
    public int LastPeriodBefore(Moment moment)
    {
        var period = moment.Offset > Tolerance ? moment.Period : moment.Period - 1;
        while (period >= 0 && _time[period] == 0)
            period--;
        return period;
    }

    /// <summary>When a run of this length ends, at the earliest.</summary>
    public Moment EndOf(Moment start, double duration)
    {
        var target = WorkedBy(start) + duration;
        var period = FirstPeriodAfter(start);
        if (period < Periods && _workedBefore[period + 1] < target - Tolerance)
            period = FirstWith(target - Tolerance) - 1;
        return period < Periods ? new Moment(period, Math.Min(target - _workedBefore[period], _time[period])) : Moment.Never;
    }

    /// <summary>When a run of this length starts, at the latest.</summary>
    public Moment StartOf(Moment end, double duration)
    {
        var target = WorkedBy(end) - duration;
        var period = LastPeriodBefore(end);
        if (period >= 0 && _workedBefore[period] > target + Tolerance)
            period = FirstWith(target + Tolerance) - 1;
        return period >= 0 ? new Moment(period, Math.Max(0, target - _workedBefore[period])) : Moment.LongAgo;
    }

    /// <summary>The first period before which this much has been worked. One past the horizon's end if there is none.</summary>
    private int FirstWith(double worked)
    {
        var low = 0;
        var high = _workedBefore.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_workedBefore[middle] < worked)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
