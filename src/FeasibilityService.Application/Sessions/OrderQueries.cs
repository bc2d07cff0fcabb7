using System.Text.Json.Serialization;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Sessions;

/// <summary>An order in a session.</summary>
[Requires(nameof(OrderId), nameof(Product), nameof(Quantity))]
public sealed record SessionOrder : OrderTerms
{
    /// <summary>The order's id.</summary>
    public string? OrderId { get; set; }

    /// <summary>With a horizon: the last day that its load may use.</summary>
    [JsonPropertyOrder(1)]
    public DateOnly? EffectiveDue { get; set; }

    internal static SessionOrder Of(in Order order, OpenSession open)
    {
        var view = Of<SessionOrder>(order, open.Factory);
        view.OrderId = order.Id;
        view.EffectiveDue = open.Factory.Horizon?.LastDay(open.Session.Plan.WindowOf(order).To);
        return view;
    }
}

/// <summary>Orders at one version. <paramref name="Next"/> is the position after them, unless they are the last.</summary>
public sealed record OrderList(long Version, IReadOnlyList<SessionOrder> Orders, long? Next);

/// <summary>Reads orders, oldest first, from a position on. Without a limit it reads them all.</summary>
public sealed record ListOrders(string? Product, long Start = 0, int Limit = int.MaxValue) : SessionCommand<OrderList>
{
    internal override int Size(OpenSession open) => Math.Min(open.Session.Orders.Count, Product is null ? Limit : int.MaxValue);

    internal override OrderList Run(OpenSession open, Faults faults, Limits limits)
    {
        var reader = new OrderReader(open.Session.Plan.Layout, faults, limits);
        var product = Product is null ? null : reader.Product(Ids.Normalise(Product), Place.Root);
        faults.ThrowIfAny();

        var orders = new List<SessionOrder>();
        foreach (var entry in open.Session.Orders.From(Start).Where(entry => product is null || entry.Order.Product == product))
        {
            if (orders.Count == Limit)
                return new OrderList(open.Version, orders, entry.Sequence);
            orders.Add(SessionOrder.Of(entry.Order, open));
        }

        return new OrderList(open.Version, orders, Next: null);
    }
}

/// <summary>Reads one order, and the version that it is so at.</summary>
public sealed record FindOrder(string OrderId) : SessionCommand<(SessionOrder Order, long Version)>
{
    internal override (SessionOrder Order, long Version) Run(OpenSession open, Faults faults, Limits limits) =>
        open.Session.Orders.Find(OrderId) is { } order
            ? (SessionOrder.Of(order, open), open.Version)
            : throw Failures.NotFound("order", OrderId, open.RecentOrderIds());
}
