using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>The bounds on amounts of time that keep the engine's arithmetic from overflowing.</summary>
public static class Amounts
{
    public const decimal Max = (decimal)ExactLoad.Ceiling;

    public static void CheckAmount(this Faults faults, decimal? amount, Place place, string member)
    {
        if (amount < 0)
            faults.Add(place[member], $"{amount} is negative. It must be 0 or more.");
        else if (amount > Max)
            faults.Add(place[member], $"{amount} is above the limit of {Max:0e0} (Limits:TotalLoad). Use a larger unit.");
    }

    /// <summary>Adds up in doubles, because time × speed × units can be beyond a decimal.</summary>
    public static double TotalCapacity(Factory factory)
    {
        double capacity = 0;
        foreach (var (number, machine) in factory.Machines.Index())
        {
            var pace = (double)machine.Speed * machine.Units;
            for (var period = 0; period < factory.Periods; period++)
                capacity += (double)factory.Time(number, period) * pace;
        }

        return capacity;
    }

    public static void CheckTotalCapacity(this Faults faults, Factory factory, Place place, Limits limits)
    {
        var capacity = TotalCapacity(factory);
        if (capacity > limits.TotalLoad)
        {
            faults.Add(
                place,
                $"Capacity × speed adds up to {capacity:G6}. The limit is {limits.TotalLoad:0.##e0} (Limits:TotalLoad); "
                + "use a larger unit of time.");
        }
    }
}
