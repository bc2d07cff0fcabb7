using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Sessions.Listing;

/// <summary>Consecutive orders of a session. <paramref name="Next"/> is the position after them, unless they are the last.</summary>
internal sealed record Slice(SessionState Session, long Uid, List<BookEntry> Entries, long? Next)
{
    public Func<Order, bool>? IsInBottleneck { get; init; }

    /// <summary>Null too if the session has no bottleneck of that number.</summary>
    public Func<Order, bool>? IsInChosenBottleneck { get; init; }
}

/// <summary>Copies orders from a position on. It judges the session only if <paramref name="Filter"/> asks about bottlenecks.</summary>
internal sealed record ReadSlice(long Start, int Length, OrderFilter? Filter) : SessionCommand<Slice>
{
    internal override int Size(OpenSession open) => Math.Min(open.Session.Orders.Count, Length);

    internal override Slice Run(OpenSession open, Faults faults, Limits limits)
    {
        var entries = new List<BookEntry>(Size(open));
        long? next = null;
        foreach (var entry in open.Session.Orders.From(Start))
        {
            if (entries.Count == Length)
            {
                next = entry.Sequence;
                break;
            }

            entries.Add(entry);
        }

        var plan = open.Session.Plan;
        var chosen = Filter?.Bottleneck is { } number ? plan.Judge().Bottlenecks!.ElementAtOrDefault(number) : null;
        return new Slice(open.State, open.Stored.Uid, entries, next)
        {
            IsInBottleneck = Filter is { Marks: true } or { InBottleneck: not null } ? plan.BottleneckTest() : null,
            IsInChosenBottleneck = chosen is null ? null : plan.BottleneckTest(chosen),
        };
    }
}
