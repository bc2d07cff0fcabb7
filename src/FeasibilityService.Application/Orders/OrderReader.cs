using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Orders;

/// <summary>How many of a request's orders are due after the horizon, and the first of them.</summary>
public readonly record struct DueAfterHorizon(int Count, Order First);

/// <summary>
/// Checks the orders of one request against a factory, and turns them into the engine's. What it returns is sound only if it
/// reported no fault. This runs for every order, so a sound one costs no allocation.
/// </summary>
public sealed class OrderReader(Layout layout, Faults faults, Limits limits)
{
    private readonly Factory _factory = layout.Factory;
    private readonly DateOnly? _lastDay = layout.Factory.Horizon?.End;
    private ProgressReader? _progress;
    private double _load;
    private long _operations;

    /// <summary>Among the orders that were counted.</summary>
    public DueAfterHorizon DueAfterHorizon { get; private set; }

    /// <summary>Reports a list that is missing or too long.</summary>
    public static void CheckList<T>(IReadOnlyList<T>? list, string name, Faults faults, Limits limits)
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

    /// <summary>One item of a list of orders, counted towards the request's limits.</summary>
    public Order Read(OrderRequest? request, in Place place)
    {
        if (request is null)
        {
            faults.Add(place, "An order is null. Give { product, quantity }, or remove it from the list.");
            return default;
        }

        if (request.OrderId is not null)
            faults.CheckId(request.OrderId, place, "orderId", limits);
        if (TryRead(request, request.OrderId, place, out var order))
            Count(order, place);
        return order;
    }

    /// <summary>Appends a request's `orders`. Throws with all faults found so far.</summary>
    public void ReadInto(List<Order> orders, IReadOnlyList<OrderRequest?> requests)
    {
        Place list = "orders";
        orders.AddRange(requests.Select((request, index) => Read(request, list.At(index))));
        faults.ThrowIfAny();
    }

    /// <summary>
    /// The one way from terms to an order. A product or quantity that is left out, where it may be, reads as 0. Returns whether
    /// the order has both and is sound, and so has a load to count.
    /// </summary>
    public bool TryRead(OrderTerms terms, string? id, in Place place, out Order order, bool needsProduct = true, bool needsQuantity = true)
    {
        var faultsBefore = faults.Count;
        var product = needsProduct || terms.Product is not null ? Product(terms.Product, place) : null;
        var quantity = needsQuantity || terms.Quantity is not null ? Quantity(terms.Quantity, place) : null;
        CheckDates(terms.Release, terms.Due, place);
        if (terms.Priority < 1)
            faults.Add(place["priority"], $"priority is {terms.Priority}. It is a whole number from 1, the most urgent, or is left out.");

        var progress = ReadProgress(terms.Operations, product, quantity, place);
        order = new Order(id, product ?? 0, quantity ?? 0, terms.Release, terms.Due, terms.Priority, progress);
        return product is not null && quantity is not null && faults.Count == faultsBefore;
    }

    /// <summary>A stored order as this reader's factory has it. Only on another factory do its terms have to be read again.</summary>
    public Order Move(in Order order, Factory from, in Place place)
    {
        var moved = order;
        if (from == _factory || TryRead(OrderTerms.Of<OrderTerms>(order, from), order.Id, place, out moved))
            CountLoad(moved, place);
        return moved;
    }

    public int? Product(string? id, in Place place)
    {
        if (id is not null && _factory.TryFindProduct(id, out var product))
            return product;

        faults.Add(place["product"], id is null
            ? "product is required."
            : $"The factory has no routing for the product {Faults.Quote(id)}.{faults.Suggestions.For(id, _factory.Products, "product")}");
        return null;
    }

    /// <summary>Adds an order to the request's totals, and reports the one that takes them past a limit.</summary>
    public void Count(in Order order, in Place place)
    {
        NoteDue(order);
        CountLoad(order, place);
        _operations += layout.OperationsOf(order.Product).Length;
        if (_operations > limits.OrderOperations)
        {
            throw faults.Fatal(
                place["product"],
                $"With this order the request has more than the limit of {limits.OrderOperations} order operations "
                + "(Limits:OrderOperations).");
        }
    }

    public void NoteDue(in Order order)
    {
        if (order.Due > _lastDay)
            DueAfterHorizon = new DueAfterHorizon(DueAfterHorizon.Count + 1, DueAfterHorizon.Count == 0 ? order : DueAfterHorizon.First);
    }

    private Progress? ReadProgress(List<OperationRequest?>? operations, int? product, decimal? quantity, in Place place)
    {
        if (operations is null or [])
            return null;
        _progress ??= new ProgressReader(_factory, faults);
        return _progress.Read(operations, product, quantity, place["operations"]);
    }

    private decimal? Quantity(decimal? quantity, in Place place)
    {
        if (quantity is >= 0 and <= Order.MaxQuantity)
            return quantity;

        faults.Add(place["quantity"], quantity switch
        {
            null => "quantity is required.",
            < 0 => $"quantity is {quantity}. It must be 0 or more.",
            _ => $"quantity is {quantity}. The limit is {Order.MaxQuantity:0e0}; use a larger unit.",
        });
        return null;
    }

    private void CheckDates(DateOnly? release, DateOnly? due, in Place place)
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

    private void CountLoad(in Order order, in Place place)
    {
        var load = layout.RoughLoad(order);
        if (_load + load <= limits.TotalLoad)
        {
            _load += load;
        }
        else
        {
            faults.Add(
                place["quantity"],
                $"quantity is {order.Quantity}, which takes the total load past the limit of {limits.TotalLoad:0.##e0} (Limits:TotalLoad). "
                + "Use a larger unit of time.");
        }
    }
}
