using System.Globalization;
using FeasibilityService.Api.Json;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Factories;

/// <summary>Conversions of a valid definition. Stored definitions come through here too, so no limit applies.</summary>
internal static class Definitions
{
    public static Factory ToModel(this FactoryDefinition definition)
    {
        Machine[] machines =
        [
            .. definition.Machines!.Select(m => new Machine(
                m!.Id!,
                m.Capacity!.Value,
                m.Speed ?? 1,
                NameOrNull(m.Type),
                m.Reserve ?? false,
                m.CapacityOn is { Count: > 0 } dates ? dates.ToDictionary(date => DateConverter.Parse(date.Key)!.Value, date => date.Value) : null)),
        ];
        var numbers = machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index, StringComparer.Ordinal);
        var routings = definition.Routings!.ConvertAll(r => new Routing(
            r!.Product!, [.. r.Machines!.Select(id => numbers[id!])], NameOrNull(r.Operation), (r.LoadPerUnit ?? 1).Trimmed(), r.Weight ?? 0, r.Reserve ?? false));
        return new Factory(machines, routings, definition.Horizon?.ToModel());
    }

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
            (machine.Speed, machine.Type, machine.Reserve) = (Unless(1, machine.Speed), NameOrNull(machine.Type), TrueOrNull(machine.Reserve));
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
