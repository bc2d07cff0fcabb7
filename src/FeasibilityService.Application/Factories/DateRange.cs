using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>The dates over which power unions are summed.</summary>
public sealed class DateRange
{
    /// <summary>In place of `period`: a date in the first period to sum over. With `to` alone, the first that is open.</summary>
    public string? From { get; set; }

    /// <summary>In place of `period`: a date in the last period to sum over. With `from` alone, the horizon's last.</summary>
    public string? To { get; set; }

    /// <summary>The range's periods, or else the one that contains <paramref name="period"/>, or else the first that is open.</summary>
    internal Window PeriodsOf(string? period, Factory factory, int firstPeriod, Faults faults)
    {
        var isRange = From is not null || To is not null;
        if (isRange && period is not null)
            throw faults.Fatal("period", "period is given beside from or to. Give one period, or a range.");

        var name = isRange ? "from" : "period";
        var from = Read(From ?? period, name, factory, faults);
        var to = Read(To, "to", factory, faults);
        if (from > to)
            faults.Add("to", $"to is {to:O}, before from, which is {from:O}. Move one of them.");
        if (from > factory.Horizon?.End)
            faults.Add(name, $"{from:O} is after the horizon, which ends on {factory.Horizon!.End:O}.");
        faults.ThrowIfAny();

        // Dates mean here what they mean on an order, so that the range holds the loads of the orders that have them.
        var periods = factory.WindowOf(new Order(null, 0, 0, from, to), firstPeriod);
        return isRange ? periods : periods with { To = periods.From };
    }

    private static DateOnly? Read(string? text, string name, Factory factory, Faults faults)
    {
        var date = faults.ReadDate(text, name);
        if (date is not null && factory.Horizon is null)
            faults.Add(name, $"The factory has no horizon, so it has no dates. Leave {name} out.");
        return date;
    }
}
