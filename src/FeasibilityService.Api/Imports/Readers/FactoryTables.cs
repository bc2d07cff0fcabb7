using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Turns a factory's tables into the definition that the JSON route takes. Faults are collected, not thrown.</summary>
internal sealed class FactoryTables(FactoryFiles files, Import import)
{
    /// <summary>A horizon of the most periods, each a month, still ends before the year 9999.</summary>
    private const int MaxStartYear = 9000;

    private readonly HashSet<string> _machines = new(StringComparer.Ordinal);
    private readonly HashSet<string> _products = new(StringComparer.Ordinal);
    private HorizonDefinition? _horizon;
    private Table? _horizonSheet;

    public bool IsMachine(string id) => _machines.Contains(id);

    public bool IsProduct(string id) => _products.Contains(id);

    /// <summary>Comes first, because the other tables are read in its light.</summary>
    public void ReadHorizon()
    {
        _horizon = files.ReadHorizon();
        if (_horizon is null && files.Has(TableKinds.Horizon))
        {
            _horizonSheet = files.Read(TableKinds.Horizon, _ => false);
            _horizon = _horizonSheet is null ? null : HorizonTable.Read(_horizonSheet);
        }

        var isUsable = _horizon is { Start.Year: < MaxStartYear, Periods: > 0 } && _horizon.Periods <= import.Limits.Periods
            && _horizon is not { Bucket: Bucket.Month, Start.Day: > 1 };
        import.Dating = new Dating(_horizon is not null, isUsable ? _horizon!.ToModel() : null);
    }

    /// <summary>Null if a table could not be read.</summary>
    public FactoryDefinition? Read()
    {
        var machines = files.Read(TableKinds.Machines, _ => false);
        _machines.UnionWith(machines?.Values(MachineFields.Id) ?? []);
        var alike = _machines.ToLookup(Typing.Key);
        import.MachineLike = text => IsMachine(Typing.Id(text)) ? text : OnlyOf(alike, Typing.Key(text));
        var routings = files.Read(TableKinds.Routings, IsMachine);
        _products.UnionWith(routings?.Values(RoutingFields.Product) ?? []);
        var capacities = files.ReadCapacities(IsMachine);
        if (!files.AreReadable)
            return null;

        var scale = new TimeScale(machines!, routings!, import.Dating);
        var machineTable = new MachineTable(machines!, scale, import.Dating);
        var routingTable = new RoutingTable(routings!, scale, machineTable, import);
        var calendar = new CapacityCalendar(machineTable, scale, import);
        var definition = new FactoryDefinition
        {
            TimeUnit = scale.TimeUnit,
            Horizon = _horizon,
            Machines = machineTable.Machines,
            Routings = routingTable.Read(),
        };
        calendar.Add(new CalendarSource(machines!, MachineFields.Id, MachineFields.CalendarDate, MachineFields.CapacityOn));
        if (capacities is not null)
            calendar.Add(new CalendarSource(capacities, MachineFields.Machine, MachineFields.Date, MachineFields.Capacity));

        UnreadInFactory.OfMachines(machines!, import.Dating);
        UnreadInFactory.OfCalendar(capacities);
        UnreadInFactory.OfCalendar(_horizonSheet);
        files.WarnOfUnreadCalendars(IsMachine);
        import.Faults.Locate = place => Locate(place, machineTable, routingTable, calendar);
        return definition;
    }

    private static string? OnlyOf(ILookup<string, string> ids, string key) =>
        key.Length > 0 && ids[key].ToList() is [var only] ? only : null;

    private Place Locate(Place place, MachineTable machines, RoutingTable routings, CapacityCalendar calendar) => place.Steps switch
    {
        [{ Index: { } index }, { Name: "capacityOn" }, { Name: { } key }] =>
            (calendar.PlaceOf(machines.Machines[index]!.Id, key) ?? machines.PlaceOf(index, key)).ToPlace(),
        [{ Name: "machines", Index: { } index }, { Name: { } member }, ..] => machines.PlaceOf(index, member).ToPlace(),
        [{ Name: "routings", Index: { } index }, { Name: { } member }, ..] => routings.PlaceOf(index, member).ToPlace(),
        [{ Name: "horizon" }, { Name: { } member }] when _horizonSheet is { Count: > 0 } => _horizonSheet.PlaceOf(0, member).ToPlace(),
        _ => place,
    };
}
