using System.Text.Json;
using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Api.Sessions;

/// <summary>Words what became of a list of changes.</summary>
internal static class ChangeAnswer
{
    public static Reply Of(ChangeReport report) => Of(report, remarks: null);

    public static Reply Of(ChangeReport report, Remarks? remarks)
    {
        var isRefused = report.Outcome.Verdict is null || report is { Accepted: false, Options: { Atomic: true, DryRun: false } };
        Annotated answer = isRefused ? Refusal(report) : Result(report, report.Outcome.Verdict!);
        answer.Warnings = OrderWarnings.Of(report.DueAfterHorizon, report.Session.Factory);
        remarks?.AddTo(answer);
        return Reply.Json(isRefused ? 409 : 200, answer, report.Session.Version);
    }

    private static ChangeResult Result(ChangeReport report, Verdict verdict) => new ChangeResult(
        report.Accepted,
        report.Session.Version,
        report.Session.IsStale,
        verdict.Feasible,
        report.Outcome.Counts.Added,
        report.Outcome.Counts.Changed,
        report.Outcome.Counts.Removed,
        report.Options.Atomic ? null : Refused(report)).Explain(verdict, report.Session.Factory);

    private static RefusedChange[] Refused(ChangeReport report) =>
        [.. report.Outcome.Refusals.Select(r => new RefusedChange(r.Index, report.Changes[r.Index].OrderId, CodeOf(r.Reason)))];

    private static ChangeProblem Refusal(ChangeReport report)
    {
        var session = report.Session;
        var verdict = report.Outcome.Verdict;
        EditCounts? counts = verdict is null ? null : report.Outcome.Counts;
        return new ChangeProblem
        {
            Status = 409,
            Code = CodeOf(report.Outcome.Refusals[0].Reason),
            Detail = Describe(report),
            Errors = Problem.ErrorsOf(report.Conflicts),
            Version = session.Version,
            Stale = session.IsStale,
            Feasible = verdict is null ? null : false,
            Added = counts?.Added,
            Changed = counts?.Changed,
            Removed = counts?.Removed,
            Shortfall = verdict?.ShortfallView(),
            Bottlenecks = verdict?.BottleneckViews(session.Factory),
            TimeUnit = session.Factory.TimeUnit,
            LateOrderCount = verdict?.LateOrderCount,
            LateOrders = verdict?.LateOrderViews(session.Factory),
            FeasibleWithReserve = verdict?.FeasibleWithReserve,
        };
    }

    private static string Describe(ChangeReport report)
    {
        if (report.Conflicts is [var first, ..])
            return first.Message;

        var session = report.Session;
        if (report.Outcome.Verdict is not { } verdict)
        {
            return $"The session is on revision {session.Revision.Number} of its factory, which is now at {session.Newest.Number}. "
                + $"POST {Reply.PathOf("sessions", session.Id)}/rebase first, or set allowStale.";
        }

        var unit = session.Factory.TimeUnit is { } time ? $" {JsonNamingPolicy.CamelCase.ConvertName(time.ToString())}" : string.Empty;
        var detail = (report.Outcome.Refusals[0].Reason, verdict.ShortfallView()) switch
        {
            (RefusalReason.LeadTimeTooShort, _) => "With these changes an order could not finish in time, even with the factory to itself.",
            (_, { } shortfall) => $"With these changes the plan would be {shortfall}{unit} short.",
            _ => "These changes do not fit.",
        };
        return $"{detail} Ask for a quote, or set force to accept them anyway.";
    }

    private static string CodeOf(RefusalReason reason) => reason switch
    {
        RefusalReason.CapacityExceeded => "capacity-exceeded",
        RefusalReason.LeadTimeTooShort => "lead-time-too-short",
        RefusalReason.UnknownOrder => "unknown-order",
        RefusalReason.OrderMismatch => "order-mismatch",
        RefusalReason.QuantityExceedsOrder => "quantity-exceeds-order",
        RefusalReason.StaleSession => "stale-session",
        _ => throw new ArgumentOutOfRangeException(nameof(reason), reason, "This refusal has no code."),
    };
}
