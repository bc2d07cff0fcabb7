using FeasibilityService.Api.Allocations;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Sessions;

namespace FeasibilityService.Api.Exports;

/// <summary>The exports. Their columns are named as the members of the JSON answers.</summary>
internal static class CsvFiles
{
    public static CsvFile OfOrders(string sessionId, IEnumerable<SessionOrder> orders, ExportOptions options, long version) => new(
        $"{sessionId}-orders",
        ["orderId", "product", "quantity", "release", "due", "effectiveDue"],
        orders.Select(o => new object?[] { o.OrderId, o.Product, o.Quantity, o.Release, o.Due, o.EffectiveDue }),
        options,
        version);

    /// <summary>What a partial allocation left out follows the assignments, without a machine.</summary>
    /// <exception cref="ProblemException">409, unless it has succeeded: an empty file would pass for an empty plan.</exception>
    public static CsvFile OfAllocation(Allocation allocation, ExportOptions options)
    {
        if (allocation.Assignments is not { } assignments)
        {
            var status = allocation.Status.ToString().ToLowerInvariant();
            throw new ProblemException(Problems.Of(
                409, "no-assignments", $"The allocation's status is {status}, so it has no assignments. Ask for JSON to see more."));
        }

        var placed = assignments
            .Select(a => new object?[] { a.OrderIndex, a.OrderId, a.Product, a.Operation, a.Machine, a.Period, a.Quantity, a.Load });
        var unplaced = (allocation.Unplaced ?? [])
            .Select(u => new object?[] { u.OrderIndex, u.OrderId, u.Product, u.Operation, null, null, u.Quantity, u.Load });
        return new CsvFile(
            $"{allocation.Id}-allocation",
            ["orderIndex", "orderId", "product", "operation", "machine", "period", "quantity", "load"],
            placed.Concat(unplaced),
            options);
    }
}
