using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;
using M = FeasibilityService.Api.Imports.Vocabulary.MachineFields;
using O = FeasibilityService.Api.Imports.Vocabulary.OrderFields;
using R = FeasibilityService.Api.Imports.Vocabulary.RoutingFields;

namespace FeasibilityService.Api.Imports.Vocabulary;

/// <summary>The tables that can be imported.</summary>
internal static class TableKinds
{
    public static readonly TableKind Machines = new(
        "machines",
        new Names("""
            machines, machine, resources, work centers, work centres, workstations, 設備, 機械, Maschinen, Arbeitsplätze, máquinas,
            centros de trabajo, postes de charge, 设备
            """),
        [M.Id, M.Capacity, M.TimeUnit, M.Units, M.Shifts, M.Speed, M.Type, M.Reserve, .. M.Weekdays])
    {
        Required = [[M.Id], [M.Capacity, M.CapacityOn, M.Weekdays[0]]],
        Amount = M.Capacity,
        Grid = new Grid(M.CalendarDate, M.CapacityOn) { Down = M.Id, KeepsEmptyRows = true },
    };

    public static readonly TableKind Routings = new(
        "routings",
        new Names("routings, routing, 工順, 工程, Arbeitspläne, Arbeitsplan, rutas, hojas de ruta, gammes, gamme, 工艺路线, 工艺"),
        [
            R.Product, M.Machine, R.Step, R.Operation, R.Setup, R.LoadPerUnit, R.Rate, M.TimeUnit, R.BaseQuantity, R.BatchSize, R.Split,
            R.Wait, R.Yield, R.Scrap, R.Weight, M.Reserve,
        ])
    {
        Required = [[R.Product], [M.Machine]],
        KnownIds = M.Machine,
        Repeated = [M.Machine, R.Operation, R.LoadPerUnit, R.Rate, R.Setup],
        Grid = new Grid(M.Machine, R.LoadPerUnit) { Down = R.Product, Mark = R.Mark, SkipsZero = true, KeepsEmptyRows = true },
    };

    public static readonly TableKind Capacities = new(
        "capacities", new Names("capacities, capacity, 能力"), [M.Machine, M.Date, M.Until, M.Capacity, M.TimeUnit])
    {
        Required = [[M.Machine], [M.Date], [M.Capacity]],
        KnownIds = M.Machine,
        Grid = new Grid(M.Date, M.Capacity) { Down = M.Machine },
    };

    public static readonly TableKind Horizon = new(
        "horizon", new Names("horizon, 計画期間"), [M.Start, M.Periods, M.Bucket, M.Workdays, M.Holidays])
    {
        Required = [[M.Start], [M.Periods]],
    };

    public static readonly TableKind Orders = new(
        "orders",
        new Names("orders, order, 注文, 受注, Aufträge, pedidos, commandes, 订单"),
        [R.Product, O.Quantity, O.OrderId, O.Line, O.Release, O.Due, O.Priority, O.Operation, O.Remaining, O.Machine])
    {
        Required = [[R.Product], [O.Quantity]],
        KnownIds = R.Product,
        Amount = O.Quantity,
        Grid = new Grid(O.Due, O.Quantity) { Down = R.Product, SkipsZero = true },
    };

    public static readonly TableKind[] OfFactory = [Machines, Routings, Capacities, Horizon];

    public static readonly TableKind[] All = [.. OfFactory, Orders];

    /// <summary>For a factory without a horizon, where a column that only seems to be about dates is better left unread.</summary>
    public static TableKind Undated(this TableKind kind) => kind with { Unwanted = [O.Release, O.Due, R.Wait, .. M.Weekdays] };
}
