namespace FeasibilityService.Application.Sessions.Listing;

/// <summary>Which of a session's orders to list, and how. An order has to pass every filter that is given.</summary>
public sealed class OrderFilter
{
    /// <summary>Only the orders whose id or product contains this, in any letter case.</summary>
    public string? Search { get; set; }

    /// <summary>True gives the orders that are late or have load that can go nowhere but into a bottleneck; false, the others.</summary>
    public bool? InBottleneck { get; set; }

    /// <summary>Only the orders with load confined to this one of the session's `bottlenecks`, counted from 0.</summary>
    public int? Bottleneck { get; set; }

    /// <summary>True gives the orders that cannot finish in time even alone; false, the others.</summary>
    public bool? Late { get; set; }

    /// <summary>
    /// `orderId`, `product`, `quantity`, `release`, `due` or `priority`; with a minus, as in `-due`, descending. Orders without the
    /// value come last. By default the oldest is first.
    /// </summary>
    public string? Sort { get; set; }

    /// <summary>True gives each order `late` and `inBottleneck`. That takes a verdict on the session. Default false.</summary>
    public bool? Marks { get; set; }
}
