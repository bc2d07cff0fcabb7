using FeasibilityService.Api.Http;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Values;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Repairs;

[Route("repairs")]
[JobRoutes<Repair>]
internal sealed class RepairsController(SessionService sessions, JobSettings settings, Limits limits)
    : JobsController(RepairHandler.Name, "changes")
{
    /// <summary>Propose how to make a session fit</summary>
    /// <remarks>
    /// Runs in the background, on the session as it is now, and changes nothing. The engine checks each proposal before it is returned.
    ///
    /// With `delay`, no order is delayed for a less urgent one, none could have an earlier date while the others keep theirs, and few
    /// of each priority are delayed. With `overtime`, the shortfall that remains is the least possible, and the cost is the least for that.
    /// As CSV, the result is its `delays` or its `capacityChanges`.
    /// </remarks>
    /// <response code="202">Queued. Follow `Location` for the result.</response>
    /// <response code="404">`unknown-session`.</response>
    /// <response code="409">`id-taken`.</response>
    [HttpPost]
    [OnSession]
    [Idempotent]
    [Answers<Repair>(202)]
    [Answers<Problem>(404)]
    [Answers<Problem>(409)]
    public async Task<Reply> CreateRepair([FromBody] RepairRequest request)
    {
        var caller = Caller;
        var key = new JobKey(RepairHandler.Name, Faults.NewId(request.Id, limits));
        Faults.Validate(new RepairValidator(settings), request);
        Faults.ThrowIfAny();

        var plan = await sessions.CopyAsync(request.SessionId!, "sessionId", caller);
        var offers = request.Strategy == RepairStrategy.Overtime
            ? new OfferReader(plan.State.Factory, Faults, limits).ReadAll(request.Overtime!)
            : null;
        var options = new StoredRepairOptions(plan.State.UseReserve, plan.State.AsOf, offers);
        return await EnqueueAsync(new NewJob(key, plan, Orders: null, options.UseReserve, options, request.TimeLimitSeconds), caller);
    }

    protected override (string[] Header, IEnumerable<object?[]> Rows) RowsOf(StoredJob job, byte[] lists)
    {
        if (job.Request.OptionsAs<StoredRepairOptions>().Overtime is null)
        {
            var delays = LongLists.Items<DelayView>(lists, "delays");
            return (["orderId", "priority", "due", "newDue"], delays.Select(d => new object?[] { d.OrderId, d.Priority, d.Due, d.NewDue }));
        }

        var changes = LongLists.Items<CapacityChangeRequest>(lists, "capacityChanges");
        return (["machine", "from", "add"], changes.Select(c => new object?[] { c.Machine, c.From, c.Add }));
    }
}
