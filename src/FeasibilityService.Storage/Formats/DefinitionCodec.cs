using System.Globalization;
using System.Text.Json;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Storage.Formats;

/// <summary>What a factory is built from, in the order in which it was given.</summary>
public sealed record FactoryParts(IReadOnlyList<Machine> Machines, IReadOnlyList<Routing> Routings, Horizon? Horizon, TimeUnit? TimeUnit)
{
    public Factory Build() => new(Machines, Routings, Horizon, TimeUnit);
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
            parts.TimeUnit is { } unit ? Enum.Parse<StoredTimeUnit>(unit.ToString()) : null,
            parts.Horizon is { } horizon ? ToStored(horizon) : null,
            parts.Machines.Select(ToStored),
            parts.Routings.Select(routing => ToStored(routing, parts.Machines)));

        // Writing straight to bytes would leave buffers of up to four times their size in the shared pool.
        using var json = new MemoryStream();
        JsonSerializer.Serialize(json, stored, StoredJson.Options);
        return new StoredDefinition(json.ToArray());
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

        return new FactoryParts(
            machines,
            routings,
            stored.Horizon is { } horizon ? ToModel(horizon) : null,
            stored.TimeUnit is { } unit ? Enum.Parse<TimeUnit>(unit.ToString()) : null);
    }

    /// <summary>What a row says about its operation, without the defaults. Null if that leaves nothing.</summary>
    public static OperationRules? RulesOf(int? step, int? waitPeriods, bool? split, decimal? batchSize)
    {
        if (step is null && waitPeriods is null or 0 && split != false && batchSize is null)
            return null;
        return new OperationRules(
            step, waitPeriods == 0 ? null : waitPeriods, split == false ? false : null, batchSize is { } size ? Canonical(size) : null);
    }

    private static StoredHorizon ToStored(Horizon horizon) => new(
        horizon.Start,
        Enum.Parse<StoredBucket>(horizon.Bucket.ToString()),
        horizon.Periods,
        horizon.Workdays?.Select(ToStored).Order().ToList(),
        horizon.Holidays is { Count: > 0 } holidays ? [.. holidays.Order()] : null);

    private static Horizon ToModel(StoredHorizon horizon) => new(
        horizon.Start,
        Enum.Parse<Bucket>(horizon.Bucket.ToString()),
        horizon.Periods,
        horizon.Workdays?.Select(ToModel).ToHashSet(),
        horizon.Holidays?.ToHashSet());

    private static StoredWeekday ToStored(DayOfWeek day) => (StoredWeekday)(((int)day + 6) % 7);

    private static DayOfWeek ToModel(StoredWeekday day) => (DayOfWeek)(((int)day + 1) % 7);

    private static StoredMachine ToStored(Machine machine) => new(
        machine.Id,
        Canonical(machine.Capacity),
        machine.Units == 1 ? null : machine.Units,
        Unless(1, machine.Speed),
        machine.Type,
        machine.Reserve ? true : null,
        CapacityOn(machine));

    private static Dictionary<string, decimal>? CapacityOn(Machine machine)
    {
        var capacities = new Dictionary<string, decimal>();
        foreach (var (day, capacity) in machine.CapacityOnWeekday?.OrderBy(on => ToStored(on.Key)).ToList() ?? [])
            capacities[ToStored(day).ToString().ToLowerInvariant()] = Canonical(capacity);
        foreach (var (date, capacity) in machine.CapacityOn?.OrderBy(on => on.Key).ToList() ?? [])
            capacities[date.ToString("O", CultureInfo.InvariantCulture)] = Canonical(capacity);
        return capacities.Count == 0 ? null : capacities;
    }

    private static Machine ToModel(StoredMachine machine) => new(
        machine.Id,
        machine.Capacity,
        machine.Speed ?? 1,
        machine.Type,
        machine.Reserve ?? false,
        CapacitiesBy(machine, weekdays: false, key => DateOnly.ParseExact(key, "O", CultureInfo.InvariantCulture)),
        machine.Units ?? 1,
        CapacitiesBy(machine, weekdays: true, key => ToModel(Enum.Parse<StoredWeekday>(key, ignoreCase: true))));

    private static Dictionary<T, decimal>? CapacitiesBy<T>(StoredMachine machine, bool weekdays, Func<string, T> parse)
        where T : struct
    {
        var capacities = machine.CapacityOn
            ?.Where(on => char.IsLetter(on.Key[0]) == weekdays)
            .ToDictionary(on => parse(on.Key), on => on.Value);
        return capacities is { Count: > 0 } ? capacities : null;
    }

    private static StoredRouting ToStored(Routing routing, IReadOnlyList<Machine> machines) => new(
        routing.Product,
        routing.Operation,
        routing.Rules?.Step,
        Array.ConvertAll(routing.Machines, machine => machines[machine].Id),
        Unless(0, routing.Setup),
        Unless(1, routing.LoadPerUnit),
        routing.Rules?.BatchSize,
        routing.Rules?.Split,
        routing.Rules?.WaitPeriods,
        Unless(0, routing.Weight),
        routing.Reserve ? true : null);

    private static Routing ToModel(StoredRouting routing, Dictionary<string, int> numbers) => new(
        routing.Product,
        Array.ConvertAll(routing.Machines, id => numbers[id]),
        routing.Operation,
        routing.LoadPerUnit ?? 1,
        routing.Weight ?? 0,
        routing.Reserve ?? false,
        routing.Setup ?? 0,
        RulesOf(routing.Step, routing.WaitPeriods, routing.Split, routing.BatchSize));

    private static decimal? Unless(decimal usual, decimal value) => value == usual ? null : Canonical(value);

    private static decimal Canonical(decimal value) => value == 0 ? 0 : value / 1.0000000000000000000000000000m;
}
