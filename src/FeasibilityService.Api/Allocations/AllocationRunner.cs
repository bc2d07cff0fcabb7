using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Json;
using FeasibilityService.Core;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Allocations;

/// <summary>Runs one allocation to its result: succeeded, infeasible or failed.</summary>
internal sealed partial class AllocationRunner(
    FactoryCatalog catalog, Allocator allocator, AllocationSettings settings, ILogger<AllocationRunner> log)
{
    /// <exception cref="OperationCanceledException">The token ended it, and there is no result.</exception>
    public async Task<(AllocationStatus Status, byte[] Result)> RunAsync(
        AllocationLease lease, Action<AllocationStage> report, CancellationToken cancellation)
    {
        if (lease.Attempt > settings.Attempts)
        {
            return Failed(
                $"It was started {settings.Attempts} times, and the service stopped each time (Allocations:Attempts). "
                + "It may need more memory.");
        }

        var job = AllocationJob.Parse(lease.Request);
        var factory = await catalog.LoadAsync(lease.Input.Hash);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(job.TimeLimitSeconds));
        try
        {
            return await Task.Factory.StartNew(Allocate, deadline.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Failed($"The time limit of {job.TimeLimitSeconds} s passed. Raise timeLimitSeconds, or allocate fewer periods.");
        }
        catch (SolverException gaveUp)
        {
            return Failed(gaveUp.Message);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            LogFailure(exception, lease.Id);
            return Failed(
                exception is OutOfMemoryException
                    ? "The service ran out of memory."
                    : "The service failed. Its log has the details under this allocation's id.");
        }

        (AllocationStatus, byte[]) Allocate()
        {
            var orders = new List<Order>();
            OrderCodec.Decode(lease.Input.Orders, factory, entry => orders.Add(entry.Order));
            var result = allocator.Allocate(factory, orders, job.Options, report, deadline.Token);
            return (
                result.Placement is null ? AllocationStatus.Infeasible : AllocationStatus.Succeeded,
                ResponseJson.WriteLarge(View(result, factory, orders, job)));
        }
    }

    private static (AllocationStatus, byte[]) Failed(string error) =>
        (AllocationStatus.Failed, ResponseJson.Write(new Allocation { Error = error }));

    private static Allocation View(AllocationResult result, Factory factory, List<Order> orders, AllocationJob job)
    {
        var (verdict, placement) = result;
        var explained = !verdict.Feasible || job.Options.Partial;
        int? Index(int order) => job.SessionId is null ? order : null;
        string Product(int order) => factory.Products[orders[order].Product];
        return new Allocation
        {
            Shortfall = explained ? verdict.ShortfallView() : null,
            Bottlenecks = explained ? verdict.BottleneckViews(factory) : null,
            FeasibleWithReserve = verdict.FeasibleWithReserve,
            ObjectiveValue = placement?.ObjectiveValue.Reported(),
            Assignments = placement?.Assignments.Select(a => new AssignmentView(
                Index(a.Order), orders[a.Order].Id, Product(a.Order), factory.OperationName(a.Operation),
                factory.Machines[a.Machine].Id, factory.Horizon?.FirstDay(a.Period), a.Quantity.Trimmed(), a.Time.Reported())),
            Unplaced = !job.Options.Partial && placement?.Unplaced.Count == 0 ? null : placement?.Unplaced.Select(u => new UnplacedView(
                Index(u.Order),
                orders[u.Order].Id,
                Product(u.Order),
                factory.OperationName(u.Operation),
                u.Quantity.Trimmed(),
                u.Load.Reported())).ToArray(),
            Machines = placement?.Machines.Select(m => new MachineLoadView(
                factory.Machines[m.Machine].Id, factory.Horizon?.FirstDay(m.Period), m.Time.Reported(), m.Capacity.Reported())).ToArray(),
        };
    }

    [LoggerMessage(LogLevel.Error, "Allocation {AllocationId} failed")]
    private partial void LogFailure(Exception exception, string allocationId);
}
