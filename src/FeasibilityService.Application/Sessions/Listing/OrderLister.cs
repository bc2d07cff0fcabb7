using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions.Queue;

namespace FeasibilityService.Application.Sessions.Listing;

/// <summary>Filters, sorts and pages a session's orders.</summary>
/// <remarks>
/// The session's turn only copies a slice of the orders, and the rest is done outside it. So a search of two million orders neither
/// holds up changes nor needs a copy of them all. A change between two slices may or may not show; the version is the first slice's.
/// </remarks>
public sealed class OrderLister(SessionService sessions, Compute compute, Limits limits)
{
    private const int SliceLength = 50_000;
    private const int MaxOrdersInline = 1000;

    public async Task<OrderList> ListAsync(string id, OrderQuery query, Caller caller)
    {
        var length = query.Scans ? Math.Max(SliceLength, query.Wanted) : query.Wanted;
        var start = query.Scans ? 0 : query.Start?.Sequence ?? 0;
        var first = await sessions.RunAsync(id, new ReadSlice(start, length, query.Filter), caller);
        var selection = new Selection(query, first, caller.Faults, limits);
        var slice = first;
        while (true)
        {
            await compute.RunAsync(slice.Entries.Count > MaxOrdersInline, () => selection.Add(slice.Entries), caller.Aborted);
            if (!query.Scans || slice.Next is not { } next)
                return await compute.RunAsync(selection.Count > MaxOrdersInline, selection.ToList, caller.Aborted);

            // Another revision numbers its products anew, and another session of this id has other orders.
            slice = await sessions.RunAsync(id, new ReadSlice(next, length, Filter: null), caller);
            if (slice.Session.Revision != first.Session.Revision || slice.Uid != first.Uid)
                return await ListAsync(id, query, caller);
        }
    }
}
