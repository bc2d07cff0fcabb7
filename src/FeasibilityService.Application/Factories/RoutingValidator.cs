using System.Text.Json;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>Finds the faults in a definition's routings: in each row, and between the rows of an operation or a product.</summary>
internal sealed class RoutingValidator(FactoryDefinition definition, Dictionary<string, int> machines, Faults faults, Limits limits)
{
    /// <summary>Quantities are answered to this.</summary>
    private const decimal MinBatchSize = 0.000001m;

    /// <summary>An operation goes by the index of its first row.</summary>
    private readonly Dictionary<(string Product, string? Operation), int> _operations = [];
    private readonly Dictionary<int, OperationRules> _rules = [];
    private readonly HashSet<(int Operation, int Machine)> _pairs = [];

    public void Check(Place routings)
    {
        foreach (var (index, routing) in definition.Routings!.Index())
        {
            if (routing is null)
                faults.Add(routings.At(index), "A routing is null. Give { product, machines }, or remove it from the list.");
            else
                CheckRow(routing, routings.At(index));
        }

        CheckSteps(routings);
    }

    private static string Describe(RoutingDefinition routing) => routing.OperationName() is { } operation
        ? $"product {Faults.Quote(routing.Product!)}, operation {Faults.Quote(operation)}"
        : $"product {Faults.Quote(routing.Product!)}";

    private void CheckRow(RoutingDefinition routing, Place place)
    {
        CheckValues(routing, place);
        int? operation = faults.CheckId(routing.Product, place, "product", limits) ? JoinOperation(routing, place) : null;

        if (routing.Machines is not { Length: > 0 })
            faults.Add(place["machines"], "machines is required, with the id of at least one machine that can do this.");
        for (var i = 0; i < routing.Machines?.Length; i++)
        {
            if (FaultOfMachine(routing, i, operation) is { } fault)
                faults.Add(place["machines"].At(i), $"The machine {Faults.Quote(routing.Machines[i] ?? string.Empty)} {fault}");
        }
    }

    private void CheckValues(RoutingDefinition routing, Place place)
    {
        if (routing.Operation is { Length: > 0 })
            faults.CheckId(routing.Operation, place, "operation", limits);
        faults.CheckAmount(routing.LoadPerUnit, place, "loadPerUnit");
        faults.CheckAmount(routing.Setup, place, "setup");
        if (routing.Weight is < -Amounts.Max or > Amounts.Max)
            faults.Add(place["weight"], $"weight is {routing.Weight}. It must be within ±{Amounts.Max:0e0}.");
        if (routing.Step < 0)
            faults.Add(place["step"], $"step is {routing.Step}. It must be 0 or more.");
        if (routing.BatchSize is < MinBatchSize or > Amounts.Max)
        {
            faults.Add(
                place["batchSize"],
                $"batchSize is {routing.BatchSize}. It must be from {MinBatchSize} to {Amounts.Max:0e0}; without batches, leave it out.");
        }

        var wait = routing.WaitPeriods;
        if (wait < 0 || wait > limits.Periods)
            faults.Add(place["waitPeriods"], $"waitPeriods is {wait}. It must be from 0 to {limits.Periods} (Limits:Periods).");
        else if (wait > 0 && definition.Horizon is null)
            faults.Add(place["waitPeriods"], "waitPeriods counts periods, but the factory has no horizon. Add one, or leave it out.");
    }

    private string? FaultOfMachine(RoutingDefinition routing, int index, int? operation)
    {
        var id = routing.Machines![index] ?? string.Empty;
        if (!machines.TryGetValue(id, out var machine))
        {
            var nearest = faults.Suggestions.For(id, machines.Keys, "machine");
            return $"is not among the factory's machines. Add it there, with its capacity.{nearest}";
        }

        // A million copies of a few ids are worth letting go.
        routing.Machines[index] = definition.Machines![machine]!.Id;
        return operation is null || _pairs.Add((operation.Value, machine))
            ? null
            : $"is given twice for {Describe(routing)}. Keep one, or name the operations if they differ.";
    }

    /// <summary>Holds the row against the earlier rows of its operation, and returns that operation.</summary>
    private int JoinOperation(RoutingDefinition routing, Place place)
    {
        var key = (routing.Product!, routing.OperationName());
        _operations.TryAdd(key, place.Index!.Value);
        var operation = _operations[key];
        CheckTakesTime(routing, definition.Routings![operation]!, place);
        if (routing is { Step: null, WaitPeriods: null, Split: null, BatchSize: null })
            return operation;

        var known = _rules.GetValueOrDefault(operation, OperationRules.None);
        _rules[operation] = new OperationRules(
            Agreed(known.Step, routing.Step, routing, place, "step"),
            Agreed(known.WaitPeriods, routing.WaitPeriods, routing, place, "waitPeriods"),
            Agreed(known.Split, routing.Split, routing, place, "split"),
            Agreed(known.BatchSize, routing.BatchSize, routing, place, "batchSize"));
        return operation;
    }

    /// <summary>An operation takes time on all of its machines or on none, so that their times have a ratio.</summary>
    private void CheckTakesTime(RoutingDefinition routing, RoutingDefinition first, Place place)
    {
        if ((routing.LoadPerUnit == 0) != (first.LoadPerUnit == 0))
        {
            faults.Add(
                place["loadPerUnit"],
                $"loadPerUnit is {routing.LoadPerUnit ?? 1} here, and 0 in only some rows of {Describe(routing)}. "
                + "Make it 0 in all or in none.");
        }
        else if (routing.LoadPerUnit == 0 && (routing.Setup > 0) != (first.Setup > 0))
        {
            faults.Add(
                place["setup"],
                $"With a loadPerUnit of 0, {Describe(routing)} would take no time on only some of its machines. "
                + "Give a setup in all of its rows or in none.");
        }
    }

    private T? Agreed<T>(T? known, T? given, RoutingDefinition routing, Place place, string member)
        where T : struct
    {
        if (known is not null && given is not null && !known.Equals(given))
        {
            faults.Add(
                place[member],
                $"{member} is {JsonSerializer.Serialize(given)} here, but {JsonSerializer.Serialize(known)} in an earlier row of "
                + $"{Describe(routing)}. It belongs to the operation: make the rows agree, or name the operations if they differ.");
        }

        return known ?? given;
    }

    private void CheckSteps(Place routings)
    {
        var stepped = _rules
            .Where(rules => rules.Value.Step is not null)
            .Select(rules => definition.Routings![rules.Key]!.Product!)
            .ToHashSet();
        foreach (var ((product, _), row) in _operations)
        {
            if (stepped.Contains(product) && _rules.GetValueOrDefault(row)?.Step is null)
            {
                faults.Add(
                    routings.At(row)["step"],
                    $"There is no step for {Describe(definition.Routings![row]!)}, but the product's other operations have one. "
                    + "Give a step to all of them or to none; operations with equal steps may overlap.");
            }
        }
    }
}
