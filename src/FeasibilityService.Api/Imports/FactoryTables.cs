using System.Globalization;
using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;

namespace FeasibilityService.Api.Imports;

/// <summary>Turns a factory's tables into the definition that the JSON route takes. Faults are collected, not thrown.</summary>
internal sealed class FactoryTables(Reading reading)
{
    private readonly Faults _faults = reading.Faults;
    private readonly Dictionary<string, int> _machines = new(StringComparer.Ordinal);

    public FactoryDefinition Read(FactoryFiles files)
    {
        var machines = files.Read(Schemas.Machines, required: true, _ => false);
        for (var record = 0; record < machines?.Count; record++)
        {
            if (machines.Get(Fields.MachineId, record) is { } id)
                _machines.TryAdd(id, record);
        }

        var routings = files.Read(Schemas.Routings, required: true, _machines.ContainsKey);
        var capacities = files.Read(Schemas.Capacities, required: false, _machines.ContainsKey);
        var horizon = files.ReadHorizon();
        var horizonSheet = horizon is null ? files.Read(Schemas.Horizon, required: false, _ => false) : null;
        if (!files.AreReadable)
            _faults.ThrowIfAny();
        files.NoteOtherSheets();
        reading.Map.ReportUnused(_faults);

        var definition = new FactoryDefinition
        {
            Horizon = horizonSheet is null ? horizon : HorizonTable.Read(horizonSheet, _faults),
            Machines = machines!.Records<MachineDefinition?>(record => MachineOf(machines, record)),
            Routings = new RoutingTable(routings!, _machines.ContainsKey, reading).Read(),
        };
        if (capacities is { Count: > 0 } && definition.Horizon is null)
            _faults.Add(capacities.Name, "Capacities by date need a horizon. Send one, as the part horizon or as a sheet of that name.");
        else if (capacities is not null)
            AddCapacities(capacities, definition.Machines);

        _faults.Locate = place => place.Steps switch
        {
            [{ Index: { } record }, { Name: "capacityOn" }, { Name: { } key }] =>
                PlaceOfCapacity(capacities!, machines.Get(Fields.MachineId, record), key),
            [{ Name: "machines", Index: { } record }, { Name: { } member }, ..] =>
                machines.PlaceOf(record, member == "id" ? Fields.MachineId.Name : member),
            [{ Name: "routings", Index: { } record }, { Name: { } member }, ..] =>
                routings!.PlaceOf(record, member == "machines" ? Fields.Machine.Name : member),
            [{ Name: "horizon" }, { Name: { } member }] when horizonSheet is { Count: > 0 } => horizonSheet.PlaceOf(0, member),
            _ => place,
        };
        return definition;
    }

    private static MachineDefinition MachineOf(Table table, int record) => new()
    {
        Id = table.Get(Fields.MachineId, record),
        Capacity = table.Get(Fields.Capacity, record),
        Speed = table.Get(Fields.Speed, record),
        Type = table.Get(Fields.Type, record),
        Reserve = table.Get(Fields.Reserve, record),
    };

    private static string KeyOf(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Searched for, because this is needed only for the few faults that are listed, and there may be millions of rows.</summary>
    private static int RecordOf(Table capacities, string? machine, DateOnly date) => Enumerable.Range(0, capacities.Count)
        .First(record => capacities.Get(Fields.Date, record) == date && capacities.Get(Fields.Machine, record) == machine);

    /// <summary>The validator has one path for the date and its capacity. Only a capacity out of range is the fault of that cell.</summary>
    private static string PlaceOfCapacity(Table capacities, string? machine, string key)
    {
        var record = RecordOf(capacities, machine, DateOnly.ParseExact(key, "O", CultureInfo.InvariantCulture));
        var isInRange = capacities.Get(Fields.Capacity, record) is >= 0 and <= DefinitionValidator.MaxAmount;
        return capacities.PlaceOf(record, isInRange ? Fields.Date.Name : Fields.Capacity.Name);
    }

    private void AddCapacities(Table table, List<MachineDefinition?> machines)
    {
        var keys = new Dictionary<DateOnly, string>();
        for (var record = 0; record < table.Count; record++)
        {
            foreach (var field in Schemas.Capacities.Required.Where(field => !table.Has(field, record)))
                _faults.Add(table.PlaceOf(record, field.Name), $"{field.Name} is required.");
            if (table.Get(Fields.Machine, record) is not { } id)
                continue;

            if (!_machines.TryGetValue(id, out var machine))
            {
                var nearest = _faults.Suggestions.For(id, _machines.Keys, "machine");
                var message = $"The machine {Faults.Quote(id)} is not among the factory's machines.{nearest}";
                _faults.Add(table.PlaceOf(record, Fields.Machine.Name), message);
            }
            else if (table.Get(Fields.Date, record) is { } date && table.Get(Fields.Capacity, record) is { } capacity)
            {
                var key = keys.TryGetValue(date, out var shared) ? shared : keys[date] = KeyOf(date);
                if (!(machines[machine]!.CapacityOn ??= []).TryAdd(key, capacity))
                {
                    var message = $"{Faults.Quote(id)} has {key} in row {table.RowOf(RecordOf(table, id, date))} too. Keep one.";
                    _faults.Add(table.PlaceOf(record, Fields.Date.Name), message);
                }
            }
        }
    }
}
