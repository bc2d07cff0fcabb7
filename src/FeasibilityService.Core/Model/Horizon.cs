namespace FeasibilityService.Core.Model;

public enum Bucket
{
    Day,
    Week,
    Month,
}

/// <summary>Consecutive periods, numbered from 0. A date stands for the period that contains it.</summary>
public sealed record Horizon(
    DateOnly Start,
    Bucket Bucket,
    int Periods,
    IReadOnlySet<DayOfWeek>? Workdays = null,
    IReadOnlySet<DateOnly>? Holidays = null)
{
    public DateOnly End => LastDay(Periods - 1);

    /// <summary>Negative before the horizon; <see cref="Periods"/> or more after it.</summary>
    public int PeriodOf(DateOnly date) => Bucket switch
    {
        Bucket.Day => date.DayNumber - Start.DayNumber,
        Bucket.Week => date < Start ? -1 : (date.DayNumber - Start.DayNumber) / 7,
        _ => ((date.Year - Start.Year) * 12) + date.Month - Start.Month,
    };

    public DateOnly FirstDay(int period) => Bucket switch
    {
        Bucket.Day => Start.AddDays(period),
        Bucket.Week => Start.AddDays(7 * period),
        _ => Start.AddMonths(period),
    };

    public DateOnly LastDay(int period) => FirstDay(period + 1).AddDays(-1);
}
