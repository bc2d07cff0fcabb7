namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// A machine that can run an operation, with its units among the shop's, and its times in ticks. An operation that only waits has
/// one option without units, which is always open.
/// </summary>
internal sealed record Option(int Machine, int FirstUnit, int Units, Calendar Calendar, double Setup, double Rate)
{
    public const int NoUnit = -1;

    public int EndUnit => FirstUnit + Units;
}

/// <summary>
/// What is left of one operation of one order. <paramref name="Number"/> is the factory's, <paramref name="Batch"/> is 0 without
/// batches, and <paramref name="Wait"/> is a difference of moments. A run's quantity is a multiple of <paramref name="Grain"/>,
/// but for a remainder.
/// </summary>
internal readonly record struct Operation(
    int Order, int Number, int Step, Option[] Options, decimal ExactQuantity, double Batch, double Grain, long Wait)
{
    public double Quantity { get; } = (double)ExactQuantity;

    /// <summary>False also where splitting is allowed but cannot help: a single piece, a single batch, or nothing but setup.</summary>
    public bool CanSplit => Grain < Quantity;

    public bool OnlyWaits => Options[0].Units == 0;

    /// <summary>Smaller quantities are what rounding leaves behind.</summary>
    public double Negligible => Math.Min(Math.Max(Quantity * 1e-13, 1e-11), Grain / 2);

    /// <summary>Rounds down, so that work which fits exactly still fits in ticks, but not for the last digit of a double.</summary>
    public static long Ticks(double time) => (long)Math.Min(time + Math.Min(time * 1e-15, 0.01), Clock.Never);

    /// <summary>A run's working time. It is positive on a unit, which keeps start times strictly rising along every precedence.</summary>
    public long Duration(Option option, double quantity)
    {
        if (option.Units == 0)
            return 0;
        var rounded = Batch > 0 ? Math.Max(1, Math.Ceiling((quantity / Batch) - 1e-9)) * Batch : quantity;
        return Math.Clamp(Ticks(option.Setup + (rounded * option.Rate)), 1, option.Calendar.TooLong);
    }

    /// <summary>However it is divided among so many units, one makes at least an even share. This is that share's time.</summary>
    public long MinDuration(Option option, int unitCount) => CanSplit
        ? Math.Min(Ticks(option.Setup + (Quantity / unitCount * option.Rate)), option.Calendar.TooLong)
        : Duration(option, Quantity);

    /// <summary>The largest multiple of the grain that one run makes in this working time.</summary>
    public double QuantityWithin(Option option, long time)
    {
        var quantity = (time + 0.5 - option.Setup) / option.Rate;
        if (Batch > 0)
            quantity = Math.Floor(quantity / Batch) * Batch;
        quantity = Math.Floor((quantity / Grain) + 1e-9) * Grain;
        if (quantity > 0 && Duration(option, quantity) > time)
            quantity -= Grain;
        return quantity > 0 && Duration(option, quantity) <= time ? quantity : 0;
    }
}

/// <summary>Some of an operation's quantity on one unit. <paramref name="Option"/> is a position among the operation's options.</summary>
internal readonly record struct Run(int Operation, int Option, int Unit, double Quantity);
