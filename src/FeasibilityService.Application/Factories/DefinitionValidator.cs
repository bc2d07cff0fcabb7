using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>Finds every fault in one definition. Its lists can have a million rows, so they are checked in plain loops.</summary>
public sealed class DefinitionValidator(FactoryDefinition definition, Place root, Faults faults, Limits limits)
{
    private const int MaxUnits = 100_000;

    private readonly Dictionary<string, int> _machines = new(StringComparer.Ordinal);

    /// <summary>Says whether the definition is sound. Its tables are garbage afterwards, before the factory is built.</summary>
    public static bool Check(FactoryDefinition definition, Place root, Faults faults, Limits limits) =>
        new DefinitionValidator(definition, root, faults, limits).Check();

    private bool Check()
    {
        var before = faults.Count;
        if (definition.Horizon is not null)
            faults.Validate(new HorizonValidator(limits), definition.Horizon, root["horizon"]);
        var horizon = faults.Count == before ? definition.Horizon?.ToModel() : null;

        if (!HasSoundSize(horizon))
            return false;
        var machines = root["machines"];
        foreach (var (index, machine) in definition.Machines!.Index())
            CheckMachine(machine, machines.At(index), horizon);
        new RoutingValidator(definition, _machines, faults, limits).Check(root["routings"]);
        if (faults.Count == before)
            faults.CheckTotalCapacity(new Factory(definition.MachineModels(), [], horizon), machines, limits);
        return faults.Count == before;
    }

    private bool HasSoundSize(Horizon? horizon)
    {
        var before = faults.Count;
        var machines = definition.Machines?.Count ?? 0;
        var pairs = definition.Routings?.Sum(routing => (long)(routing?.Machines?.Length ?? 1));
        if (machines == 0)
        {
            faults.Add(root["machines"], "machines is required: at least one { id, capacity }.");
        }
        else if (machines > limits.Machines)
        {
            faults.Add(root["machines"], $"There are {machines} machines. The limit is {limits.Machines} (Limits:Machines).");
        }
        else if ((long)machines * horizon?.Periods > limits.MachinePeriods)
        {
            faults.Add(
                root["horizon"]["periods"],
                $"{machines} machines × {horizon!.Periods} periods is more than the limit of {limits.MachinePeriods} "
                + "(Limits:MachinePeriods). Use longer buckets.");
        }

        if (pairs is null)
        {
            faults.Add(root["routings"], "routings is required: a list of { product, machines }.");
        }
        else if (pairs > limits.ProductMachinePairs)
        {
            faults.Add(
                root["routings"],
                $"There are {pairs} product-machine pairs. The limit is {limits.ProductMachinePairs} (Limits:ProductMachinePairs).");
        }

        return faults.Count == before;
    }

    private void CheckMachine(MachineDefinition? machine, Place place, Horizon? horizon)
    {
        if (machine is null)
        {
            faults.Add(place, "A machine is null. Give { id, capacity }, or remove it from the list.");
            return;
        }

        if (faults.CheckId(machine.Id, place, "id", limits) && !_machines.TryAdd(machine.Id!, place.Index!.Value))
            faults.Add(place["id"], $"The machine {Faults.Quote(machine.Id!)} is listed twice. Give each machine its own id.");
        if (machine.Type is { Length: > 0 })
            faults.CheckId(machine.Type, place, "type", limits);
        if (machine.Capacity is null)
            faults.Add(place["capacity"], "capacity is required: the machine's time per period.");
        faults.CheckAmount(machine.Capacity, place, "capacity");
        faults.CheckAmount(machine.Speed, place, "speed");
        if (machine.Units is < 1 or > MaxUnits)
            faults.Add(place["units"], $"units is {machine.Units}. It must be from 1 to {MaxUnits}; a closed machine has capacity 0.");

        if (machine.CapacityOn is { Count: > 0 } && definition.Horizon is null)
            faults.Add(place["capacityOn"], "capacityOn names days, but the factory has no horizon. Add one, or leave capacityOn out.");
        else if (machine.CapacityOn is not null)
            CheckCapacityOn(machine.CapacityOn, place["capacityOn"], horizon);
    }

    private void CheckCapacityOn(Dictionary<string, decimal> capacityOn, Place place, Horizon? horizon)
    {
        var days = new HashSet<object>();
        foreach (var (key, capacity) in capacityOn)
        {
            faults.CheckAmount(capacity, place, key);
            if (ReadCapacityKey(key, place, horizon) is { } day && !days.Add(day))
                faults.Add(place[key], $"The day {Faults.Quote(key)} is given twice. Give it once.");
        }
    }

    /// <summary>Returns the date or the weekday that the key names.</summary>
    private object? ReadCapacityKey(string key, Place place, Horizon? horizon)
    {
        if (Weekdays.Parse(key) is { } weekday)
        {
            if (horizon is { Bucket: not Bucket.Day })
                faults.Add(place[key], "Weekdays go only with the bucket 'day'. With weeks or months, give a period's first day.");
            return weekday;
        }

        if (IsoDate.Parse(key) is not { } date)
        {
            faults.Add(place[key], $"{Faults.Quote(key)} is not {Expectations.Of(typeof(DateOnly))}, or a weekday from mon to sun.");
            return null;
        }

        var first = horizon is not null && date >= horizon.Start && date <= horizon.End ? horizon.FirstDay(horizon.PeriodOf(date)) : date;
        if (first != date)
            faults.Add(place[key], $"{date:O} is not the first day of a period. Give that period's whole capacity on {first:O}.");
        return date;
    }
}
