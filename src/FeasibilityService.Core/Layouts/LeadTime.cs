namespace FeasibilityService.Core.Layouts;

/// <summary>A machine as one operation sees it, with the setup and the time per unit in the machine's own time.</summary>
internal readonly record struct Pace(Calendar Calendar, int Units, double Setup, double PerUnit);

/// <summary>How soon, and how late, an operation can run when it has its machines to itself. No real schedule does better.</summary>
/// <remarks>
/// An operation that is not split takes its quickest single unit. Any other takes all units at once, each after its own setup. What
/// they make between two moments is then monotone and piecewise linear in either, so the period is found by bisection, and the offset by
/// interpolation between the kinks where a setup ends or a unit stops. That costs O(machines × log periods + machines²) at worst.
/// </remarks>
internal readonly ref struct LeadTime(ReadOnlySpan<Pace> paces, double quantity, bool maySplit)
{
    private const int Forward = 1;
    private const int Backward = -1;

    private readonly ReadOnlySpan<Pace> _paces = paces;

    private bool IsShared => maySplit && _paces is [{ PerUnit: > 0 }, _, ..];

    public int FirstPeriodAfter(Moment start)
    {
        var first = int.MaxValue;
        foreach (ref readonly var pace in _paces)
            first = Math.Min(first, pace.Calendar.FirstPeriodAfter(start));
        return first;
    }

    public int LastPeriodBefore(Moment end)
    {
        var last = -1;
        foreach (ref readonly var pace in _paces)
            last = Math.Max(last, pace.Calendar.LastPeriodBefore(end));
        return last;
    }

    public Moment EarliestEnd(Moment start)
    {
        if (IsShared)
            return Moment.Max(start, Together(start, Forward) ?? Moment.Never);

        var end = Moment.Never;
        foreach (ref readonly var pace in _paces)
            end = Moment.Min(end, pace.Calendar.EndOf(start, Alone(pace)));
        return end;
    }

    public Moment LatestStart(Moment end)
    {
        if (IsShared)
            return Moment.Min(end, Together(end, Backward) ?? Moment.LongAgo);

        var start = Moment.LongAgo;
        foreach (ref readonly var pace in _paces)
            start = Moment.Max(start, pace.Calendar.StartOf(end, Alone(pace)));
        return start;
    }

    private double Alone(in Pace pace) => pace.Setup + (quantity * pace.PerUnit / (maySplit ? pace.Units : 1));

    /// <summary>The nearest moment in this direction by which all units together have made the quantity.</summary>
    private Moment? Together(Moment anchor, int direction)
    {
        var periods = _paces[0].Calendar.Periods;
        var period = direction == Forward ? periods - 1 : 0;
        var farEdge = direction == Forward ? double.PositiveInfinity : 0;
        if ((uint)anchor.Period >= periods || !IsEnough(anchor, new Moment(period, farEdge), direction))
            return null;

        var tooNear = anchor.Period - direction;
        while (Math.Abs(period - tooNear) > 1)
        {
            var middle = (period + tooNear) / 2;
            if (IsEnough(anchor, new Moment(middle, farEdge), direction))
                period = middle;
            else
                tooNear = middle;
        }

        return new Moment(period, OffsetIn(period, anchor, direction));
    }

    private double OffsetIn(int period, Moment anchor, int direction)
    {
        double longest = 0;
        foreach (ref readonly var pace in _paces)
            longest = Math.Max(longest, pace.Calendar.Time(period));

        var enough = direction == Forward ? longest : 0;
        var tooLittle = longest - enough;
        foreach (ref readonly var pace in _paces)
        {
            var setupEnds = pace.Calendar.WorkedBy(anchor) + (direction * pace.Setup) - pace.Calendar.WorkedBy(new Moment(period, 0));
            foreach (var kink in (ReadOnlySpan<double>)[setupEnds, pace.Calendar.Time(period)])
            {
                if ((kink - tooLittle) * (enough - kink) <= 0)
                    continue;
                if (IsEnough(anchor, new Moment(period, kink), direction))
                    enough = kink;
                else
                    tooLittle = kink;
            }
        }

        var before = Made(anchor, new Moment(period, tooLittle), direction, lenient: false);
        var after = Made(anchor, new Moment(period, enough), direction, lenient: false);
        var share = after > before ? Math.Clamp((quantity - before) / (after - before), 0, 1) : 0;
        return tooLittle + (share * (enough - tooLittle));
    }

    private bool IsEnough(Moment anchor, Moment other, int direction) => Made(anchor, other, direction, lenient: true) >= quantity;

    private double Made(Moment anchor, Moment other, int direction, bool lenient)
    {
        double made = 0;
        foreach (ref readonly var pace in _paces)
        {
            var worked = direction * (pace.Calendar.WorkedBy(other) - pace.Calendar.WorkedBy(anchor));
            if (lenient && worked > 0)
                worked += pace.Calendar.Tolerance;
            made += pace.Units * Math.Max(0, worked - pace.Setup) / pace.PerUnit;
        }

        return made;
    }
}
