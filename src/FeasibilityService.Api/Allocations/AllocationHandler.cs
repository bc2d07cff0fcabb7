using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Values;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Api.Allocations;

/// <summary>Runs an allocation, and writes its result in the client's ids and dates.</summary>
internal sealed class AllocationHandler(Limits limits) : JobHandler
{
    public const string Name = "allocation";

    private const string ViewOfCapacity =
        "This is a view of capacity. It shares out each operation, with its setup, within its window, and does not put the work in order. "
        + "For runs that keep steps, setups and waits, ask for a schedule.";

    public override string Kind => Name;

    public override string TimeLimitRemedy => "Raise timeLimitSeconds, or allocate fewer periods.";

    public override JobResult Run(JobRun run, CancellationToken cancellation)
    {
        var stored = run.Request.OptionsAs<StoredAllocationOptions>();
        var options = new AllocationOptions(
            Enum.Parse<Objective>(stored.Objective, ignoreCase: true),
            stored.UseReserve,
            stored.AsOf,
            stored.ReservePenalty,
            stored.LatePenalty,
            stored.Partial);
        var result = new Allocator(limits.SolverVariables).Allocate(run.Factory, run.Orders, options, Report, cancellation);

        var (verdict, placement) = result;
        var explained = !verdict.Feasible || options.Partial;
        var hasLeadTimes = run.Orders.Select(order => order.Product).Distinct().Any(run.Factory.HasLeadTime);
        var summary = new Allocation
        {
            Shortfall = explained ? verdict.ShortfallView() : null,
            Bottlenecks = explained ? verdict.BottleneckViews(run.Factory) : null,
            LateOrderCount = explained ? verdict.LateOrderCount : null,
            LateOrders = explained ? verdict.LateOrderViews(run) : null,
            Notes = placement is not null && hasLeadTimes ? [ViewOfCapacity] : null,
            FeasibleWithReserve = verdict.FeasibleWithReserve,
            ObjectiveValue = placement?.ObjectiveValue.Reported(),
        };
        return new JobResult(
            placement is null ? JobStatus.Infeasible : JobStatus.Succeeded,
            Summary: ResponseJson.Write(summary),
            Details: placement is null ? null : LongLists.Pack(Lists(placement, run, options)));

        void Report(AllocationStage stage) => run.Report(() => ResponseJson.Write(new Allocation { Stage = stage }));
    }

    private static Allocation Lists(Placement placement, JobRun run, AllocationOptions options)
    {
        var factory = run.Factory;
        var orders = run.Orders;
        string Product(int order) => factory.Products[orders[order].Product];
        var unplaced = placement.Unplaced.Select(u => new UnplacedView(
            run.IndexInRequest(u.Order), orders[u.Order].Id, Product(u.Order), factory.OperationName(u.Operation),
            u.Quantity.Trimmed(), u.Load.Reported()));
        return new Allocation
        {
            Assignments = placement.Assignments.Select(a => new AssignmentView(
                run.IndexInRequest(a.Order), orders[a.Order].Id, Product(a.Order), factory.OperationName(a.Operation),
                factory.Machines[a.Machine].Id, factory.Horizon?.FirstDay(a.Period), a.Quantity.Trimmed(), a.Time.Reported())),
            Unplaced = options.Partial || placement.Unplaced.Count > 0 ? unplaced : null,
            Machines = placement.Machines.Select(m => new MachineLoadView(
                factory.Machines[m.Machine].Id, factory.Horizon?.FirstDay(m.Period), m.Time.Reported(), m.Capacity.Reported())),
        };
    }
}
