using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Sessions;

/// <summary>A session and the verdict on its orders.</summary>
public sealed record SessionReport(SessionState Session, Verdict Verdict);

/// <summary>A session with its orders, for work that goes on outside its queue.</summary>
public sealed record SessionCopy(SessionState State, IReadOnlyList<BookEntry> Orders)
{
    /// <summary>False for the empty plan on a factory, which has no id.</summary>
    public bool IsOfSession => State.Id.Length > 0;
}

/// <summary>Reads where a session stands, without judging it.</summary>
public sealed record ReadSession : SessionCommand<SessionState>
{
    internal override SessionState Run(OpenSession open, Faults faults, Limits limits) => open.State;
}

public sealed record JudgeSession(bool Explain) : SessionCommand<SessionReport>
{
    internal override SessionReport Run(OpenSession open, Faults faults, Limits limits) => new(open.State, open.Session.Judge(Explain));
}

/// <summary>The session's orders of these ids, and the factory whose products they count by.</summary>
public sealed record FindOrders(IReadOnlyList<string> Ids) : SessionCommand<(Factory Factory, Dictionary<string, Order> Orders)>
{
    internal override int Size(OpenSession open) => Ids.Count;

    internal override (Factory, Dictionary<string, Order>) Run(OpenSession open, Faults faults, Limits limits)
    {
        var found = new Dictionary<string, Order>(StringComparer.Ordinal);
        foreach (var id in Ids)
        {
            if (open.Session.Orders.Find(id) is { } order)
                found[id] = order;
        }

        return (open.State.Factory, found);
    }
}

/// <summary><paramref name="Beside"/> are a request's orders that will join the copy.</summary>
public sealed record CopySession(IReadOnlyList<OrderRequest?>? Beside = null) : SessionCommand<SessionCopy>
{
    internal override bool NeedsNewestFactory => Beside is not null;

    internal override int Size(OpenSession open) => open.Session.Orders.Count + (Beside?.Count ?? 0);

    internal override SessionCopy Run(OpenSession open, Faults faults, Limits limits)
    {
        if (Beside is not null)
            open.RefuseNeedsOfNewest(faults, (layout, found) => new OrderReader(layout, found, limits).ReadInto([], Beside));
        return new(open.State, [.. open.Session.Orders.From()]);
    }
}

/// <summary>Deletes a session, and returns how it last stood.</summary>
public sealed record DeleteSession : SessionCommand<SessionState>
{
    internal override SessionState Run(OpenSession open, Faults faults, Limits limits)
    {
        open.IsDeleted = true;
        return open.State;
    }
}

/// <summary>Lists the power unions with their loads in the period of a date, or over a range of dates.</summary>
public sealed record ListLoads(bool? UseReserve, string? Period, DateRange Range, (long Start, int Limit) Page)
    : SessionCommand<(PowerUnionList Unions, long Version)>
{
    internal override int Size(OpenSession open) => open.Session.Orders.Count;

    internal override (PowerUnionList Unions, long Version) Run(OpenSession open, Faults faults, Limits limits)
    {
        var plan = open.Session.TryPlanWith(UseReserve ?? open.Session.UseReserve) ?? throw faults.Fatal(
            "useReserve", "With this useReserve the session's total load would pass the limit (Limits:TotalLoad). Leave the option out.");
        var periods = Range.PeriodsOf(Period, open.Factory, plan.FirstPeriod, faults);
        return (Summaries.ListPowerUnions(plan.Layout, periods, Page, plan), open.Version);
    }
}
