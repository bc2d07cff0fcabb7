using System.Globalization;
using FeasibilityService.Api.Json;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Factories;

/// <summary>Conversions of a valid definition. Stored definitions come through here too, so no limit applies.</summary>
internal static class Definitions
{
    /// <summary>Empties the definition's routings as it goes: a million of them do not fit in memory twice.</summary>
    public static Factory IntoModel(this FactoryDefinition definition)
    {
        var machines = definition.MachineModels();
        var numbers = machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index, StringComparer.Ordinal);
        var routings = new Routing[definition.Routings!.Count];
        for (var i = 0; i < routings.Length; i++)
        {
            var row = definition.Routings[i]!;
            definition.Routings[i] = null;
            routings[i] = new Routing(
                row.Product!,
                [.. row.Machines!.Select(id => numbers[id!])],
                NameOrNull(row.Operation),
                (row.LoadPerUnit ?? 1).Trimmed(),
                row.Weight ?? 0,
                row.Reserve ?? false);
        }

        return new Factory(machines, routings, definition.Horizon?.ToModel());
    }

    public static List<Machine> MachineModels(this FactoryDefinition definition) => definition.Machines!.ConvertAll(m => new Machine(
        m!.Id!,
        m.Capacity!.Value,
        m.Speed ?? 1,
        NameOrNull(m.Type),
        m.Reserve ?? false,
        m.CapacityOn is { Count: > 0 } dates ? dates.ToDictionary(on => DateConverter.Parse(on.Key)!.Value, on => on.Value) : null));

    public static Horizon ToModel(this HorizonDefinition horizon) => new(
        horizon.Start!.Value,
        horizon.Bucket ?? Bucket.Day,
        horizon.Periods!.Value,
        horizon.Workdays?.Select(day => (DayOfWeek)(((int)day + 1) % 7)).ToHashSet(),
        horizon.Holidays?.ToHashSet());

    /// <summary>
    /// Rewrites the definition in its one canonical spelling, so that equal content is equal text: no id, no defaults, no
    /// trailing zeros, dates in order.
    /// </summary>
    public static StoredDefinition ToStored(this FactoryDefinition definition)
    {
        definition.Id = null;
        if (definition.Horizon is { } horizon)
        {
            horizon.Bucket ??= Bucket.Day;
            horizon.Workdays = horizon.Workdays is null ? null : [.. horizon.Workdays.Distinct().Order()];
            horizon.Holidays = horizon.Holidays is { Count: > 0 } ? [.. horizon.Holidays.Distinct().Order()] : null;
        }

        foreach (var machine in definition.Machines!.OfType<MachineDefinition>())
        {
            machine.Capacity = machine.Capacity?.Trimmed();
            (machine.Speed, machine.Type, machine.Reserve) = (
                Unless(1, machine.Speed), NameOrNull(machine.Type), TrueOrNull(machine.Reserve));
            machine.CapacityOn = machine.CapacityOn is not { Count: > 0 } ? null : machine.CapacityOn
                .Select(date => (Date: DateConverter.Parse(date.Key)!.Value, Capacity: date.Value.Trimmed()))
                .Order()
                .ToDictionary(date => date.Date.ToString("O", CultureInfo.InvariantCulture), date => date.Capacity);
        }

        foreach (var routing in definition.Routings!.OfType<RoutingDefinition>())
        {
            (routing.LoadPerUnit, routing.Weight) = (Unless(1, routing.LoadPerUnit), Unless(0, routing.Weight));
            (routing.Operation, routing.Reserve) = (NameOrNull(routing.Operation), TrueOrNull(routing.Reserve));
        }

        return new StoredDefinition(ResponseJson.Write(definition));
    }

    private static decimal? Unless(decimal usual, decimal? value) => value == usual ? null : value?.Trimmed();

    private static string? NameOrNull(string? name) => name is { Length: > 0 } ? name : null;

    private static bool? TrueOrNull(bool? flag) => flag == true ? true : null;
}
