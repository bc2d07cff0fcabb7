using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Layouts;

namespace FeasibilityService.Application.Sessions;

internal static class Staleness
{
    /// <summary>
    /// The places in a request that are wrong only because the session is stale: a product, operation, machine or date that the
    /// factory has gained since. Null if there are none, or if the request is wrong on the newest revision too.
    /// </summary>
    public static List<Fault>? FindNeedsOfNewest(this OpenSession open, Faults faults, Action<Layout, Faults> read)
    {
        if (!open.IsStale || faults.Count > 0 || FaultsOn(open.Session.Plan.Layout, faults, read) is not { } found
            || FaultsOn(Layout.Of(open.NewestFactory!, open.Session.UseReserve), faults, read) is not null)
        {
            return null;
        }

        var message = $"This needs revision {open.Newest.Number} of the factory, and the session is still on revision "
            + $"{open.Revision.Number}. POST /sessions/{Uri.EscapeDataString(open.Stored.Id)}/rebase first.";
        return [.. found.Select(fault => fault with { Message = message })];
    }

    public static void RefuseNeedsOfNewest(this OpenSession open, Faults faults, Action<Layout, Faults> read)
    {
        if (open.FindNeedsOfNewest(faults, read) is { } needs)
        {
            throw new FailureException(
                new Failure(FailureKind.Conflict, "stale-session", needs[0].Message) { Faults = needs, Version = open.Version });
        }
    }

    private static IReadOnlyList<Fault>? FaultsOn(Layout layout, Faults faults, Action<Layout, Faults> read)
    {
        try
        {
            read(layout, new Faults { Locate = faults.Locate });
            return null;
        }
        catch (FailureException invalid)
        {
            return invalid.Failure.Faults;
        }
    }
}
