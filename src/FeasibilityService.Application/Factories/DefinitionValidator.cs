using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>Finds every fault in one definition. Its lists can have a million rows, so they are checked in plain loops.</summary>
public sealed class DefinitionValidator(FactoryDefinition definition, Place root, Faults faults, Limits limits)
{
    public const decimal MaxAmount = (decimal)ExactLoad.Ceiling;

    private readonly Dictionary<string, int> _machines = new(StringComparer.Ordinal);
    private readonly Dictionary<(string Product, string? Operation), (int Number, bool TakesTime)> _operations = [];
    private readonly HashSet<(int Operation, int Machine)> _pairs = [];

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
        var routings = root["routings"];
        foreach (var (index, machine) in definition.Machines!.Index())
            CheckMachine(machine, machines.At(index), horizon);
        foreach (var (index, routing) in definition.Routings!.Index())
            CheckRouting(routing, routings.At(index));
        if (faults.Count == before)
            CheckTotalCapacity(new Factory(definition.MachineModels(), [], horizon));
        return faults.Count == before;
    }

    private void CheckTotalCapacity(Factory factory)
    {
        double capacity = 0;
        for (var cell = 0; cell < factory.Machines.Count * factory.Periods; cell++)
            capacity += (double)factory.Capacity(cell / factory.Periods, cell % factory.Periods);
        if (capacity > limits.TotalLoad)
        {
            faults.Add(
                root["machines"],
                $"Capacity × speed adds up to {capacity:G6}. The limit is {limits.TotalLoad:0.##e0} (Limits:TotalLoad); "
                + "use a larger unit of time.");
        }
    }

    private bool HasSoundSize(Horizon? horizon)
    {
        var before = faults.Count;
        var machines = definition.Machines?.Count ?? 0;
        var pairs = definition.Routings?.Sum(routing => (long)(routing?.Machines?.Count ?? 1));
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
        CheckAmount(machine.Capacity, place, "capacity");
        CheckAmount(machine.Speed, place, "speed");

        if (machine.CapacityOn is { Count: > 0 } && definition.Horizon is null)
            faults.Add(place["capacityOn"], "capacityOn has dates, but the factory has no horizon. Add one, or leave capacityOn out.");
        else if (machine.CapacityOn is not null)
            CheckCapacityOn(machine.CapacityOn, place["capacityOn"], horizon);
    }

    private void CheckCapacityOn(Dictionary<string, decimal> capacityOn, Place place, Horizon? horizon)
    {
        var dates = new HashSet<DateOnly>();
        foreach (var (text, capacity) in capacityOn)
        {
            CheckAmount(capacity, place, text);
            if (IsoDate.Parse(text) is not { } date)
            {
                faults.Add(place[text], $"{Faults.Quote(text)} is not {Expectations.Of(typeof(DateOnly))}.");
            }
            else if (!dates.Add(date))
            {
                faults.Add(place[text], $"The date {date:O} is given twice. Give it once.");
            }
            else if (horizon is not null && date >= horizon.Start && date <= horizon.End
                && horizon.FirstDay(horizon.PeriodOf(date)) is var first && first != date)
            {
                faults.Add(place[text], $"{date:O} is not the first day of a period. Give that period's whole capacity on {first:O}.");
            }
        }
    }

    private void CheckRouting(RoutingDefinition? routing, Place place)
    {
        if (routing is null)
        {
            faults.Add(place, "A routing is null. Give { product, machines }, or remove it from the list.");
            return;
        }

        if (routing.Operation is { Length: > 0 })
            faults.CheckId(routing.Operation, place, "operation", limits);
        CheckAmount(routing.LoadPerUnit, place, "loadPerUnit");
        if (routing.Weight is < -MaxAmount or > MaxAmount)
            faults.Add(place["weight"], $"weight is {routing.Weight}. It must be within ±{MaxAmount:0e0}.");
        var operation = faults.CheckId(routing.Product, place, "product", limits) ? OperationOf(routing, place) : (int?)null;

        if (routing.Machines is not { Count: > 0 })
            faults.Add(place["machines"], "machines is required, with the id of at least one machine that can do this.");
        for (var i = 0; i < routing.Machines?.Count; i++)
        {
            if (FaultOfMachine(routing, i, operation) is { } fault)
                faults.Add(place["machines"].At(i), $"The machine {Faults.Quote(routing.Machines[i] ?? string.Empty)} {fault}");
        }
    }

    private string? FaultOfMachine(RoutingDefinition routing, int index, int? operation)
    {
        var id = routing.Machines![index] ?? string.Empty;
        if (!_machines.TryGetValue(id, out var machine))
        {
            var nearest = faults.Suggestions.For(id, _machines.Keys, "machine");
            return $"is not among the factory's machines. Add it there, with its capacity.{nearest}";
        }

        // A million copies of a few ids are worth letting go.
        routing.Machines[index] = definition.Machines![machine]!.Id;
        return operation is null || _pairs.Add((operation.Value, machine))
            ? null
            : $"is given twice for {Describe(routing)}. Keep one, or name the operations if they differ.";
    }

    private int OperationOf(RoutingDefinition routing, Place place)
    {
        var key = (routing.Product!, routing.Operation is { Length: > 0 } ? routing.Operation : null);
        var takesTime = routing.LoadPerUnit != 0;
        if (!_operations.TryGetValue(key, out var operation))
        {
            operation = (_operations.Count, takesTime);
            _operations[key] = operation;
        }
        else if (operation.TakesTime != takesTime)
        {
            faults.Add(
                place["loadPerUnit"],
                $"loadPerUnit is {routing.LoadPerUnit ?? 1} here, and 0 in only some rows of {Describe(routing)}. "
                + "Make it 0 in all or in none.");
        }

        return operation.Number;
    }

    private static string Describe(RoutingDefinition routing) => routing.Operation is { Length: > 0 } operation
        ? $"product {Faults.Quote(routing.Product!)}, operation {Faults.Quote(operation)}"
        : $"product {Faults.Quote(routing.Product!)}";

    private void CheckAmount(decimal? amount, Place place, string member)
    {
        if (amount < 0)
            faults.Add(place[member], $"{amount} is negative. It must be 0 or more.");
        else if (amount > MaxAmount)
            faults.Add(place[member], $"{amount} is above the limit of {MaxAmount:0e0} (Limits:TotalLoad). Use a larger unit.");
    }
}
