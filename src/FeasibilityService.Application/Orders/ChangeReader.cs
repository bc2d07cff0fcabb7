using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Orders;

/// <summary>Checks that each change has what its op needs, and turns it into the engine's.</summary>
internal sealed class ChangeReader(Layout layout, Faults faults, Limits limits)
{
    private readonly OrderReader _orders = new(layout, faults, limits);

    public DueAfterHorizon DueAfterHorizon => _orders.DueAfterHorizon;

    /// <exception cref="FailureException">With all of the request's faults.</exception>
    public Change[] ReadAll(IReadOnlyList<ChangeRequest?>? requests, Place list)
    {
        var changes = new Change[requests?.Count ?? 0];
        for (var i = 0; i < changes.Length; i++)
            changes[i] = Read(requests![i], list.At(i));
        faults.ThrowIfAny();
        return changes;
    }

    private Change Read(ChangeRequest? request, in Place place)
    {
        if (request is null)
        {
            faults.Add(place, "A change is null. Give { op, … }, or remove it from the list.");
            return default;
        }

        var op = request.Op;
        if (op is null)
            faults.Add(place["op"], "op is required: add, remove or set.");
        if (request.OrderId is not null)
            faults.CheckId(request.OrderId, place, "orderId", limits);
        else if (op is ChangeKind.Remove or ChangeKind.Set)
            faults.Add(place["orderId"], "orderId is required. Only for add does it default to the product's id.");

        var needsProduct = op == ChangeKind.Set || (op == ChangeKind.Add && request.OrderId is null);
        var needsQuantity = op is ChangeKind.Add or ChangeKind.Set;
        var hasLoad = _orders.TryRead(request, request.OrderId ?? request.Product, place, out var order, needsProduct, needsQuantity);
        if (hasLoad && op != ChangeKind.Remove)
            _orders.Count(order, place);
        return new Change(op ?? default, order, HasProduct: request.Product is not null, HasQuantity: request.Quantity is not null);
    }
}
