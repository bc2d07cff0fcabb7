using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Listing;

namespace FeasibilityService.Api.Exports;

/// <summary>A session's orders as a file that imports again unchanged. An order with progress has a row for each such operation.</summary>
internal static class OrdersCsv
{
    private static readonly string[] Header =
        ["orderId", "product", "quantity", "release", "due", "effectiveDue", "priority", "operation", "remaining", "machine"];

    public static CsvFile Of(string sessionId, OrderList list, ExportOptions options)
    {
        // The last columns are left out where no order needs them.
        var lastOfTerms = list.Orders.Any(order => order.Priority is not null) ? "priority" : "effectiveDue";
        var width = list.Orders.Any(order => order.Operations is { Count: > 0 }) ? Header.Length : Array.IndexOf(Header, lastOfTerms) + 1;
        var rows = list.Orders.SelectMany(order => (order.Operations ?? []).DefaultIfEmpty(), RowOf).Select(row => row[..width]);
        return new CsvFile($"{sessionId}-orders", Header[..width], rows, options, list.Version);
    }

    private static object?[] RowOf(SessionOrder order, OperationRequest? progress) =>
    [
        order.OrderId, order.Product, order.Quantity, order.Release, order.Due, order.EffectiveDue, order.Priority,
        progress?.Operation, progress?.Remaining, progress?.Machine,
    ];
}
