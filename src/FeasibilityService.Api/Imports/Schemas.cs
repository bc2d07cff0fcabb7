using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Configuration;

namespace FeasibilityService.Api.Imports;

/// <summary>The tables that can be imported.</summary>
internal static class Schemas
{
    public static readonly Schema Machines = new(
        "machines",
        new Names("machines, machine, resources, work centers, work centres, workstations, 設備, 機械"),
        [Fields.MachineId, Fields.Capacity],
        [Fields.Speed, Fields.Type, Fields.Reserve],
        new RowLimit(limits => limits.Machines, nameof(Limits.Machines)));

    public static readonly Schema Routings = new(
        "routings",
        new Names("routings, routing, 工順, 工程"),
        [Fields.Product, Fields.Machine],
        [Fields.Operation, Fields.LoadPerUnit, Fields.Weight, Fields.Reserve],
        new RowLimit(limits => limits.ProductMachinePairs, nameof(Limits.ProductMachinePairs)));

    public static readonly Schema Capacities = new(
        "capacities",
        new Names("capacities, capacity, 能力"),
        [Fields.Machine, Fields.Date, Fields.Capacity],
        [],
        new RowLimit(limits => limits.MachinePeriods, nameof(Limits.MachinePeriods)));

    public static readonly Schema Horizon = new(
        "horizon",
        new Names("horizon, 計画期間"),
        [Fields.Start, Fields.Periods],
        [Fields.Bucket, Fields.Workdays, Fields.Holidays],
        new RowLimit(limits => limits.MachinePeriods, nameof(Limits.MachinePeriods)));

    public static readonly Schema Orders = new(
        "orders",
        new Names("orders, order, 注文, 受注"),
        [Fields.Product, Fields.Quantity],
        [Fields.OrderId, Fields.Release, Fields.Due],
        new RowLimit(limits => limits.OrdersPerRequest, nameof(Limits.OrdersPerRequest)));

    public static readonly Schema SessionOrders =
        Orders with { Required = [Fields.OrderId, Fields.Product, Fields.Quantity], Optional = [Fields.Release, Fields.Due] };

    public static readonly Schema[] OfFactory = [Machines, Routings, Capacities, Horizon];
}
