using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

// Former names, until their callers have moved.
namespace FeasibilityService.Core.Sessions;

public readonly record struct Line(Order Order, Window Window)
{
    public int Product => Order.Product;

    public static implicit operator Order(Line line) => line.Order;
}

public readonly partial record struct Change
{
    public Change(ChangeKind kind, string orderId, int? product, decimal? quantity, DateOnly? release, DateOnly? due)
        : this(kind, new Order(orderId, product ?? 0, quantity ?? 0, release, due), product is not null, quantity is not null)
    {
    }

    public int? Product => HasProduct ? Order.Product : null;

    public decimal? Quantity => HasQuantity ? Order.Quantity : null;

    public DateOnly? Release => Order.Release;

    public DateOnly? Due => Order.Due;
}

public sealed partial record ChangeOptions
{
    public int MostOrders { get => MaxOrders; init => MaxOrders = value; }

    public double MostLoad { get => MaxLoad; init => MaxLoad = value; }
}

public static class Former
{
    public static void Reserve(this OrderBook book, int more) => book.MakeRoom(more);

    public static Plan PlanWith(this Session session, bool reserve) => session.TryPlanWith(reserve)!;

    public static decimal? MaxQuantity(this Plan plan, int product, Window window) => plan.MaxQuantity(
        new Order(null, product, 0, plan.Layout.Factory.Horizon?.FirstDay(window.From), plan.Layout.Factory.Horizon?.FirstDay(window.To)));

    public static bool Fits(this Plan plan, Line line) => plan.EarliestPeriod([line]) <= line.Window.To;

    public static int? EarliestPeriod(this Plan plan, Line line) => plan.EarliestPeriod([line]);
}
