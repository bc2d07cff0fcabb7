using System.Globalization;
using System.Text.Json;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Storage.Formats;

/// <summary>What a factory is built from, in the order in which it was given.</summary>
public sealed record FactoryParts(IReadOnlyList<Machine> Machines, IReadOnlyList<Routing> Routings, Horizon? Horizon)
{
    public Factory Build() => new(Machines, Routings, Horizon);
}

/// <summary>
/// Writes a definition in its one canonical spelling, so that equal content is equal text and keeps its revision: no defaults, no
/// trailing zeros, dates in order.
/// </summary>
public static class DefinitionCodec
{
    public static StoredDefinition Encode(FactoryParts parts)
    {
        // The rows are made as they are written: a million of them do not fit in memory twice.
        var stored = new StoredFactory(
            parts.Horizon is { } horizon ? ToStored(horizon) : null,
            parts.Machines.Select(ToStored),
            parts.Routings.Select(routing => ToStored(routing, parts.Machines)));
        return new StoredDefinition(JsonSerializer.SerializeToUtf8Bytes(stored, StoredJson.Options));
    }

    public static FactoryParts Decode(ReadOnlySpan<byte> json)
    {
        var stored = JsonSerializer.Deserialize<StoredFactory>(json, StoredJson.Options)!;
        var machines = stored.Machines.Select(ToModel).ToList();
        var numbers = machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index, StringComparer.Ordinal);
        var rows = (List<StoredRouting>)stored.Routings;
        var routings = new Routing[rows.Count];
        for (var i = 0; i < routings.Length; i++)
        {
            routings[i] = ToModel(rows[i], numbers);

            // Let go of at once, for the same reason.
            rows[i] = null!;
        }

        return new FactoryParts(machines, routings, stored.Horizon is { } horizon ? ToModel(horizon) : null);
    }

    private static StoredHorizon ToStored(Horizon horizon) => new(
        horizon.Start,
        Enum.Parse<StoredBucket>(horizon.Bucket.ToString()),
        horizon.Periods,
        horizon.Workdays?.Select(day => (StoredWeekday)(((int)day + 6) % 7)).Order().ToList(),
        horizon.Holidays is { Count: > 0 } holidays ? [.. holidays.Order()] : null);

    private static Horizon ToModel(StoredHorizon horizon) => new(
        horizon.Start,
        Enum.Parse<Bucket>(horizon.Bucket.ToString()),
        horizon.Periods,
        horizon.Workdays?.Select(day => (DayOfWeek)(((int)day + 1) % 7)).ToHashSet(),
        horizon.Holidays?.ToHashSet());

    private static StoredMachine ToStored(Machine machine) => new(
        machine.Id,
        Canonical(machine.Capacity),
        Unless(1, machine.Speed),
        machine.Type,
        machine.Reserve ? true : null,
        machine.CapacityOn is { Count: > 0 } dates ? dates.OrderBy(on => on.Key).ToDictionary(KeyOf, on => Canonical(on.Value)) : null);

    private static Machine ToModel(StoredMachine machine) => new(
        machine.Id,
        machine.Capacity,
        machine.Speed ?? 1,
        machine.Type,
        machine.Reserve ?? false,
        machine.CapacityOn?.ToDictionary(on => DateOnly.ParseExact(on.Key, "O", CultureInfo.InvariantCulture), on => on.Value));

    private static StoredRouting ToStored(Routing routing, IReadOnlyList<Machine> machines) => new(
        routing.Product,
        routing.Operation,
        Array.ConvertAll(routing.Machines, machine => machines[machine].Id),
        Unless(1, routing.LoadPerUnit),
        Unless(0, routing.Weight),
        routing.Reserve ? true : null);

    private static Routing ToModel(StoredRouting routing, Dictionary<string, int> numbers) => new(
        routing.Product,
        Array.ConvertAll(routing.Machines, id => numbers[id]),
        routing.Operation,
        routing.LoadPerUnit ?? 1,
        routing.Weight ?? 0,
        routing.Reserve ?? false);

    private static string KeyOf(KeyValuePair<DateOnly, decimal> on) => on.Key.ToString("O", CultureInfo.InvariantCulture);

    private static decimal? Unless(decimal usual, decimal value) => value == usual ? null : Canonical(value);

    private static decimal Canonical(decimal value) => value == 0 ? 0 : value / 1.0000000000000000000000000000m;
}
