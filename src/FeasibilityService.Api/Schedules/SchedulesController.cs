using FeasibilityService.Api.Http;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Values;
using FeasibilityService.Solver.Schedules;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Schedules;

[Route("schedules")]
[JobRoutes<Schedule>]
internal sealed class SchedulesController(SessionService sessions, JobSettings settings, Limits limits)
    : JobsController(ScheduleHandler.Name, "runs")
{
    private const int DefaultSeconds = 10;

    private static readonly string[] DispatchList =
    [
        "machine", "unit", "startPeriod", "startOffset", "endPeriod", "endOffset",
        "orderIndex", "orderId", "product", "operation", "quantity",
    ];

    /// <summary>Schedule a plan, to prove that its dates can be kept</summary>
    /// <remarks>
    /// Finds runs on single units that keep steps, setups, waits, calendars and progress. It works in the background, on the plan as it is
    /// now. A first schedule comes at once and is then improved; the best one is verified and returned, whatever the `outcome`.
    /// As CSV, the result is a dispatch list: the runs, by machine and start.
    /// </remarks>
    /// <response code="202">Queued. Follow `Location` for the result.</response>
    /// <response code="404">`unknown-factory` or `unknown-session`.</response>
    /// <response code="409">`id-taken`, or `stale-session`: `orders` need the factory's newer revision.</response>
    [HttpPost]
    [OnSession]
    [Idempotent]
    [Answers<Schedule>(202)]
    [Answers<Problem>(404)]
    [Answers<Problem>(409)]
    public async Task<Reply> CreateSchedule([FromBody] ScheduleRequest request)
    {
        var caller = Caller;
        var key = new JobKey(ScheduleHandler.Name, Faults.NewId(request.Id, limits));
        if (!Faults.Validate(new ScheduleValidator(settings), request))
            Faults.ThrowIfAny();
        if (request.FactoryId is not null || request.Orders is not null)
            OrderReader.CheckList(request.Orders, "orders", Faults, limits);

        var plan = request.SessionId is { } session
            ? await sessions.CopyAsync(session, "sessionId", caller, request.Orders)
            : await sessions.EmptyAsync(request.FactoryId!, Faults);
        var options = new StoredScheduleOptions(
            request.Objective == ScheduleObjective.Makespan ? "makespan" : "lateness",
            request.UseReserve ?? plan.State.UseReserve,
            OrderReader.CheckAsOf(request.AsOf, plan.State.Factory, Faults) ?? plan.State.AsOf);
        var seconds = request.TimeLimitSeconds ?? Math.Min(DefaultSeconds, settings.MaxSeconds);
        var job = new NewJob(key, plan, request.Orders, options.UseReserve, options, seconds)
        {
            Refusal = orders => ScheduleSize.Refusal(plan.State.Factory, orders, ScheduleHandler.OptionsOf(options, limits)),
        };
        return await EnqueueAsync(job, caller);
    }

    protected override (string[] Header, IEnumerable<object?[]> Rows) RowsOf(StoredJob job, byte[] lists) =>
        (DispatchList, LongLists.Items<RunView>(lists, "runs").Select(RowOf));

    private static object?[] RowOf(RunView run) =>
    [
        run.Machine, run.Unit, run.Start.Period, run.Start.Offset, run.End.Period, run.End.Offset,
        run.OrderIndex, run.OrderId, run.Product, run.Operation, run.Quantity,
    ];
}
