using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Feasibility;

/// <summary>
/// Checks the orders of one request against a factory, and turns them into the engine's. What it returns is sound only if it
/// reported no fault. This runs for every order, so a sound one costs no allocation.
/// </summary>
internal sealed class OrderReader(Layout layout, Faults faults, Limits limits)
{
    private readonly Factory _factory = layout.Factory;
    private readonly DateOnly? _lastDay = layout.Factory.Horizon?.End;
    private double _load;
    private long _operations;

    /// <summary>Reports a list that is missing or too long.</summary>
    public static void CheckList<T>(List<T>? list, string name, Faults faults, Limits limits)
    {
        if (list is null)
        {
            faults.Add(name, $"{name} is required. It may be an empty list.");
        }
        else if (list.Count > limits.OrdersPerRequest)
        {
            throw faults.Fatal(
                name, $"There are {list.Count} {name}. The limit is {limits.OrdersPerRequest} in one request (Limits:OrdersPerRequest).");
        }
    }

    /// <summary>Returns null, and reports it, when the date cannot stand for a period of the factory.</summary>
    public static DateOnly? CheckAsOf(DateOnly? asOf, Factory factory, Faults faults)
    {
        if (asOf is null || asOf <= factory.Horizon?.End)
            return asOf;

        faults.Add("asOf", factory.Horizon is { } horizon
            ? $"asOf is {asOf:O}, after the horizon, which ends on {horizon.End:O}. Move the factory's horizon forward."
            : $"asOf is {asOf:O}, but the factory has no horizon. Add one, or leave asOf out.");
        return null;
    }

    public Order[] ReadAll(List<OrderRequest?>? requests)
    {
        var orders = new Order[requests?.Count ?? 0];
        for (var i = 0; i < orders.Length; i++)
            orders[i] = Read(requests![i], new Place("orders", i));
        return orders;
    }

    public Order Read(OrderRequest? request, Place place)
    {
        if (request is null)
        {
            faults.Add(place.ToString(), "An order is null. Give { product, quantity }, or remove it from the list.");
            return default;
        }

        if (request.OrderId is not null)
            faults.CheckId(request.OrderId, place, "orderId", limits);
        var (product, quantity) = (Product(request.Product, place), Quantity(request.Quantity, place));
        CheckDates(request.Release, request.Due, place);
        Count(product, quantity, place);
        return new Order(request.OrderId, product ?? 0, quantity ?? 0, request.Release, request.Due);
    }

    public int? Product(string? id, Place place)
    {
        if (id is not null && _factory.TryFindProduct(id, out var product))
            return product;

        faults.Add(place["product"], id is null
            ? "product is required."
            : $"The factory has no routing for the product {Faults.Quote(id)}.{faults.Suggestions.For(id, _factory.Products, "product")}");
        return null;
    }

    public decimal? Quantity(decimal? quantity, Place place)
    {
        if (quantity is >= 0 and <= Order.MaxQuantity)
            return quantity;

        faults.Add(place["quantity"], quantity is null ? "quantity is required."
            : quantity < 0 ? $"quantity is {quantity}. It must be 0 or more."
            : $"quantity is {quantity}. The limit is {Order.MaxQuantity:0e0}; use a larger unit.");
        return null;
    }

    public void CheckDates(DateOnly? release, DateOnly? due, Place place)
    {
        if (_lastDay is null)
        {
            const string NoHorizon = "but the factory has no horizon. Add one to the factory, or leave the date out.";
            if (release is not null)
                faults.Add(place["release"], $"release is {release:O}, {NoHorizon}");
            if (due is not null)
                faults.Add(place["due"], $"due is {due:O}, {NoHorizon}");
        }
        else if (release > due)
        {
            faults.Add(place["release"], $"release is {release:O}, after due, which is {due:O}. Move one of them.");
        }
        else if (release > _lastDay)
        {
            faults.Add(place["release"], $"release is {release:O}, after the horizon, which ends on {_lastDay:O}. Extend the horizon.");
        }
    }

    /// <summary>Adds an order to the request's totals, and reports the one that takes them past a limit.</summary>
    public void Count(int? product, decimal? quantity, Place place)
    {
        CountLoad(product, quantity, place);
        if (product is not null && (_operations += layout.OperationsOf(product.Value).Length) > limits.OrderOperations)
        {
            throw faults.Fatal(
                place["product"],
                $"With this order the request has more than the limit of {limits.OrderOperations} order operations "
                + "(Limits:OrderOperations).");
        }
    }

    public void CountLoad(int? product, decimal? quantity, Place place)
    {
        if (product is null || quantity is null)
            return;

        var load = layout.RoughLoad(new Order(null, product.Value, quantity.Value));
        if (_load + load <= limits.TotalLoad)
        {
            _load += load;
        }
        else
        {
            faults.Add(
                place["quantity"],
                $"quantity is {quantity}, which takes the total load past the limit of {limits.TotalLoad:0.##e0} (Limits:TotalLoad). "
                + "Use a larger unit of time.");
        }
    }
}
