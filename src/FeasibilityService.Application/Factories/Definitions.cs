using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Factories;

/// <summary>Turns a valid definition into the engine's terms.</summary>
internal static class Definitions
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
                NameOrNull(row.Operation),
                (row.LoadPerUnit ?? 1).Trimmed(),
                (row.Weight ?? 0).Trimmed(),
                row.Reserve ?? false);
        }

        return new FactoryParts(machines, routings, definition.Horizon?.ToModel());
    }

    public static List<Machine> MachineModels(this FactoryDefinition definition) => definition.Machines!.ConvertAll(m => new Machine(
        m!.Id!,
        m.Capacity!.Value.Trimmed(),
        (m.Speed ?? 1).Trimmed(),
        NameOrNull(m.Type),
        m.Reserve ?? false,
        m.CapacityOn is { Count: > 0 } dates ? dates.ToDictionary(on => IsoDate.Parse(on.Key)!.Value, on => on.Value.Trimmed()) : null));

    public static Horizon ToModel(this HorizonDefinition horizon) => new(
        horizon.Start!.Value,
        horizon.Bucket ?? Bucket.Day,
        horizon.Periods!.Value,
        horizon.Workdays?.Select(day => (DayOfWeek)(((int)day + 1) % 7)).ToHashSet(),
        horizon.Holidays?.ToHashSet());

    private static string? NameOrNull(string? name) => name is { Length: > 0 } ? name : null;
}
