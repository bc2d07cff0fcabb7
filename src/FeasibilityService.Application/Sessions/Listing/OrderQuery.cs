namespace FeasibilityService.Application.Sessions.Listing;

/// <summary>Asks for the orders from <paramref name="Start"/> on. Without a limit it asks for them all.</summary>
public sealed record OrderQuery(string? Product, OrderFilter Filter, OrderSort Sort, SortKey? Start = null, int Limit = int.MaxValue)
{
    /// <summary>Whether the page and its total can only be found by looking at every order.</summary>
    internal bool Scans =>
        Product is not null || Sort != OrderSort.OldestFirst
        || Filter is not { Search: null, InBottleneck: null, Bottleneck: null, Late: null };

    /// <summary>The page, and the first order of the next.</summary>
    internal int Wanted => int.CreateSaturating(Limit + 1L);
}

/// <summary>One page. <paramref name="Total"/> counts the orders on all pages, and <paramref name="Next"/> is a cursor.</summary>
public sealed record OrderList(long Version, IReadOnlyList<SessionOrder> Orders, int Total, string? Next);
