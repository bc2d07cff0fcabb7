using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>Reads `machine`, `from` and `to`, by which a change of capacity or an offer of overtime says where and when.</summary>
public static class MachinePeriods
{
    /// <summary>Null, and reported, if the factory has no such machine.</summary>
    public static int? ReadMachine(this Faults faults, string? id, Place place, Factory factory)
    {
        if (id is null)
        {
            faults.Add(place["machine"], "machine is required: the id of one of the factory's machines.");
            return null;
        }

        if (factory.TryFindMachine(id, out var machine))
            return machine;

        var nearest = faults.Suggestions.For(id, factory.Machines.Select(known => known.Id), "machine");
        faults.Add(place["machine"], $"The machine {Faults.Quote(id)} is not among the factory's machines.{nearest}");
        return null;
    }

    /// <summary>The horizon's periods between the dates, of which either may be open. Null, and reported, if there are none.</summary>
    public static Window? ReadPeriods(this Faults faults, DateOnly? from, DateOnly? to, Place place, Horizon? horizon)
    {
        if (FaultOf(from, to, horizon) is { } fault)
        {
            faults.Add(place[from is null ? "to" : "from"], fault);
            return null;
        }

        return horizon is null
            ? default(Window)
            : new Window(
                Math.Max(0, horizon.PeriodOf(from ?? horizon.Start)), Math.Min(horizon.Periods - 1, horizon.PeriodOf(to ?? horizon.End)));
    }

    private static string? FaultOf(DateOnly? from, DateOnly? to, Horizon? horizon)
    {
        if (horizon is null)
            return (from ?? to) is null ? null : "The factory has no horizon, so it has no dates. Leave from and to out.";
        if (from > to)
            return $"from is {from:O}, which is after to, {to:O}. Swap them.";
        if (from > horizon.End || to < horizon.Start)
            return $"{from ?? to:O} is outside the horizon, which runs from {horizon.Start:O} to {horizon.End:O}.";
        return null;
    }
}
