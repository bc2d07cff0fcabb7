using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Api.Sessions;

/// <summary>Checks that each change has what its op needs, and turns it into the engine's.</summary>
internal sealed class ChangeReader(Layout layout, Faults faults, Limits limits)
{
    private readonly OrderReader _orders = new(layout, faults, limits);

    public static Place PlaceOf(string? list, int index) => list is null ? Place.Root : new Place(list, index);

    /// <exception cref="ProblemException">400, with all of the request's faults.</exception>
    public Change[] ReadAll(List<ChangeRequest?>? requests, string? list)
    {
        var changes = new Change[requests?.Count ?? 0];
        for (var i = 0; i < changes.Length; i++)
            changes[i] = Read(requests![i], PlaceOf(list, i));
        faults.ThrowIfAny();
        return changes;
    }

    private Change Read(ChangeRequest? request, Place place)
    {
        if (request is null)
        {
            faults.Add(place.ToString(), "A change is null. Give { op, … }, or remove it from the list.");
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
        var product = needsProduct || request.Product is not null ? _orders.Product(request.Product, place) : null;
        var quantity = op is ChangeKind.Add or ChangeKind.Set || request.Quantity is not null
            ? _orders.Quantity(request.Quantity, place)
            : null;
        _orders.CheckDates(request.Release, request.Due, place);
        if (op != ChangeKind.Remove)
            _orders.Count(product, quantity, place);
        return new Change(op ?? default, request.OrderId ?? request.Product!, product, quantity, request.Release, request.Due);
    }
}
