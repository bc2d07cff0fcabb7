using System.Text.Json.Serialization;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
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

    /// <summary>In a list with `marks`: whether it cannot finish by its due date, even with the factory to itself.</summary>
    [JsonPropertyOrder(1)]
    public bool? Late { get; set; }

    /// <summary>In a list with `marks`: whether it is late, or has load that can go nowhere but into a bottleneck.</summary>
    [JsonPropertyOrder(1)]
    public bool? InBottleneck { get; set; }

    internal static SessionOrder Of(in Order order, in SessionState session)
    {
        var factory = session.Factory;
        var view = Of<SessionOrder>(order, factory);
        view.OrderId = order.Id;
        view.EffectiveDue = factory.Horizon?.LastDay(factory.WindowOf(order, factory.FirstPeriod(session.AsOf)).To);
        return view;
    }
}

/// <summary>Reads one order, and the version that it is so at.</summary>
public sealed record FindOrder(string OrderId) : SessionCommand<(SessionOrder Order, long Version)>
{
    internal override (SessionOrder Order, long Version) Run(OpenSession open, Faults faults, Limits limits) =>
        open.Session.Orders.Find(OrderId) is { } order
            ? (SessionOrder.Of(order, open.State), open.Version)
            : throw Failures.NotFound("order", OrderId, open.RecentOrderIds());
}
