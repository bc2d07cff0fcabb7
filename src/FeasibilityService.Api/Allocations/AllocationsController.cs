using FeasibilityService.Api.Http;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Values;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Allocations;

[Route("allocations")]
[JobRoutes<Allocation>]
internal sealed class AllocationsController(SessionService sessions, JobSettings settings, Limits limits)
    : JobsController(AllocationHandler.Name, "assignments")
{
    private static readonly AllocationPlanValidator PlanValidator = new();

    /// <summary>Allocate a plan to machines</summary>
    /// <remarks>
    /// The paper's section 4.2. Runs in the background, on the plan as it is now. The same input gives the same assignments.
    /// An allocation is a view of capacity. It does not put the work in order: for runs that a shop can follow, ask for a schedule.
    /// As CSV, the result is its assignments. What `partial` left out follows them, without a machine.
    /// </remarks>
    /// <response code="202">Queued. Follow `Location` for the result.</response>
    /// <response code="404">`unknown-factory` or `unknown-session`.</response>
    /// <response code="409">`id-taken`.</response>
    [HttpPost]
    [OnSession]
    [Idempotent]
    [Answers<Allocation>(202)]
    [Answers<Problem>(404)]
    [Answers<Problem>(409)]
    public async Task<Reply> CreateAllocation([FromBody] AllocationRequest request)
    {
        var caller = Caller;
        var key = new JobKey(AllocationHandler.Name, Faults.NewId(request.Id, limits));
        if (!Faults.Validate(PlanValidator, request))
            Faults.ThrowIfAny();
        if (request.FactoryId is not null)
            OrderReader.CheckList(request.Orders, "orders", Faults, limits);

        var plan = request.SessionId is { } session
            ? await sessions.CopyAsync(session, "sessionId", caller)
            : await sessions.EmptyAsync(request.FactoryId!, Faults);
        request.UseReserve ??= plan.State.UseReserve;
        Faults.Validate(new AllocationValidator(plan.State.Factory, settings), request);
        var options = new StoredAllocationOptions(
            request.Objective == Objective.Balance ? "balance" : "weight",
            request.UseReserve.Value,
            OrderReader.CheckAsOf(request.AsOf, plan.State.Factory, Faults) ?? plan.State.AsOf,
            request.ReservePenalty,
            request.LatePenalty,
            request.Partial ?? false);
        return await EnqueueAsync(new NewJob(key, plan, request.Orders, options.UseReserve, options, request.TimeLimitSeconds), caller);
    }

    protected override (string[] Header, IEnumerable<object?[]> Rows) RowsOf(StoredJob job, byte[] lists)
    {
        var placed = LongLists.Items<AssignmentView>(lists, "assignments")
            .Select(a => new object?[] { a.OrderIndex, a.OrderId, a.Product, a.Operation, a.Machine, a.Period, a.Quantity, a.Load });
        var unplaced = LongLists.Items<UnplacedView>(lists, "unplaced")
            .Select(u => new object?[] { u.OrderIndex, u.OrderId, u.Product, u.Operation, null, null, u.Quantity, u.Load });
        return (["orderIndex", "orderId", "product", "operation", "machine", "period", "quantity", "load"], placed.Concat(unplaced));
    }
}
