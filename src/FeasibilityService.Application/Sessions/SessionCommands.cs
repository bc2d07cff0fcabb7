using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Sessions.Queue;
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

public sealed record CopySession : SessionCommand<SessionCopy>
{
    internal override int Size(OpenSession open) => open.Session.Orders.Count;

    internal override SessionCopy Run(OpenSession open, Faults faults, Limits limits) => new(open.State, [.. open.Session.Orders.From()]);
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
