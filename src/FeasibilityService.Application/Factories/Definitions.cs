using System.Globalization;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Factories;

/// <summary>Turns a valid definition into the engine's terms.</summary>
public static class Definitions
{
    /// <summary>Empties the definition's routings as it goes: a million of them do not fit in memory twice.</summary>
    public static FactoryParts IntoParts(this FactoryDefinition definition)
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
                row.OperationName(),
                (row.LoadPerUnit ?? 1).Trimmed(),
                (row.Weight ?? 0).Trimmed(),
                row.Reserve ?? false,
                (row.Setup ?? 0).Trimmed(),
                DefinitionCodec.RulesOf(row.Step, row.WaitPeriods, row.Split, row.BatchSize));
        }

        return new FactoryParts(machines, routings, definition.Horizon?.ToModel(), definition.TimeUnit);
    }

    public static List<Machine> MachineModels(this FactoryDefinition definition) => definition.Machines!.ConvertAll(m => new Machine(
        m!.Id!,
        m.Capacity!.Value.Trimmed(),
        (m.Speed ?? 1).Trimmed(),
        NameOrNull(m.Type),
        m.Reserve ?? false,
        CapacitiesBy(m, key => IsoDate.Parse(key)),
        m.Units ?? 1,
        CapacitiesBy(m, Weekdays.Parse)));

    /// <summary>A row that names no operation takes its step's number as the name.</summary>
    public static string? OperationName(this RoutingDefinition row) =>
        NameOrNull(row.Operation) ?? row.Step?.ToString(CultureInfo.InvariantCulture);

    public static Horizon ToModel(this HorizonDefinition horizon) => new(
        horizon.Start!.Value,
        horizon.Bucket ?? Bucket.Day,
        horizon.Periods!.Value,
        horizon.Workdays?.Select(day => day.ToModel()).ToHashSet(),
        horizon.Holidays?.ToHashSet());

    /// <summary>The entries of capacityOn that have this kind of key, or null if there are none.</summary>
    private static Dictionary<T, decimal>? CapacitiesBy<T>(MachineDefinition machine, Func<string, T?> parse)
        where T : struct
    {
        Dictionary<T, decimal>? capacities = null;
        foreach (var (key, capacity) in machine.CapacityOn ?? [])
        {
            if (parse(key) is not { } day)
                continue;
            capacities ??= [];
            capacities[day] = capacity.Trimmed();
        }

        return capacities;
    }

    private static string? NameOrNull(string? name) => name is { Length: > 0 } ? name : null;
}
