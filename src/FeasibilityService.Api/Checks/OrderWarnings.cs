using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Checks;

/// <summary>The warnings on checks, changes and quotes. They name no option, so that a planner can be shown them as they are.</summary>
internal static class OrderWarnings
{
    public static Warning Overloaded { get; } = new(
        "overloaded",
        "The session's own orders do not fit. Work that misses its date is not counted after that date, so this quote may offer "
        + "capacity that such work will need. Give those orders new dates first, for example with a repair.");

    /// <summary>Null when there is nothing to warn of.</summary>
    public static Warning[]? Of(in DueAfterHorizon orders, Factory factory)
    {
        if (orders.Count == 0)
            return null;

        var first = orders.First;
        var name = first.Id is { } id ? Faults.Quote(id) : $"for {Faults.Quote(factory.Products[first.Product])}";
        var others = orders.Count > 1 ? $", and {orders.Count - 1} more after the horizon too" : string.Empty;
        var message = $"The order {name} is due on {first.Due:O}{others}. The horizon ends on {factory.Horizon!.End:O}, and such work "
            + "counts as due by then, so the plan looks fuller than it is. Extend the horizon to use the time after it.";
        return [new Warning("due-after-horizon", message)];
    }
}
