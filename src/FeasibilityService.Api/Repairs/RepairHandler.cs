using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Solver.Repairs;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Api.Repairs;

/// <summary>Runs a repair, and writes its proposal as the requests that would carry it out.</summary>
internal sealed class RepairHandler : JobHandler
{
    public const string Name = "repair";

    public override string Kind => Name;

    public override string TimeLimitRemedy => "There is no proposal. Raise timeLimitSeconds.";

    public override JobResult Run(JobRun run, CancellationToken cancellation)
    {
        var options = run.Request.OptionsAs<StoredRepairOptions>();
        var (summary, lists) = options.Overtime is null ? ByDelay(run, options, cancellation) : ByOvertime(run, options, cancellation);
        return new JobResult(
            JobStatus.Succeeded,
            Summary: ResponseJson.Write(summary with { Version = run.Request.SessionVersion }),
            Details: LongLists.Pack(lists));
    }

    private static (Repair Summary, Repair Lists) ByDelay(JobRun run, StoredRepairOptions options, CancellationToken cancellation)
    {
        var delays = DelayRepair.Propose(run.Factory, run.Orders, options.UseReserve, options.AsOf, cancellation);
        var delayed = delays.Select(delay => (Order: run.Orders[delay.Order], delay.NewDue));
        var summary = new Repair
        {
            Strategy = RepairStrategy.Delay,
            DelayCount = delays.Count,
            RemovalCount = delays.Count(delay => delay.NewDue is null),
        };
        var lists = new Repair
        {
            Delays = delayed.Select(delay => new DelayView(delay.Order.Id!, delay.Order.Priority, delay.Order.Due, delay.NewDue)),
            Changes = delayed.Select(delay => ChangeFor(delay.Order, delay.NewDue, run.Factory)),
        };
        return (summary, lists);
    }

    private static ChangeRequest ChangeFor(Order order, DateOnly? newDue, Factory factory) => newDue is null
        ? new ChangeRequest { Op = ChangeKind.Remove, OrderId = order.Id }
        : OrderTerms.Of<ChangeRequest>(order, factory) with { Op = ChangeKind.Set, OrderId = order.Id, Due = newDue };

    private static (Repair Summary, Repair Lists) ByOvertime(JobRun run, StoredRepairOptions options, CancellationToken cancellation)
    {
        var factory = run.Factory;
        var offers = options.Overtime!
            .Select(o => new OvertimeOffer(o.Machine, new Window(o.From, o.To), o.Max, o.Cost, o.On?.ToHashSet()))
            .ToList();
        var (cost, overtime, verdict) = OvertimeRepair.Propose(factory, run.Orders, options.UseReserve, options.AsOf, offers, cancellation);
        var summary = new Repair
        {
            Strategy = RepairStrategy.Overtime,
            Shortfall = verdict.ShortfallView(),
            Cost = cost.Reported(),
            Bottlenecks = verdict.BottleneckViews(factory),
            LateOrderCount = verdict.LateOrderCount,
            LateOrders = verdict.LateOrderViews(run),
        };

        // One period each, because a range would pass over a Saturday.
        var changes = overtime.Select(extra => new CapacityChangeRequest
        {
            Machine = factory.Machines[extra.Machine].Id,
            From = factory.Horizon?.FirstDay(extra.Period),
            Add = extra.Time.Trimmed(),
        });
        return (summary, new Repair { CapacityChanges = changes });
    }
}
