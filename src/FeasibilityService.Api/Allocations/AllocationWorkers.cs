using FeasibilityService.Api.Hosting;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Api.Allocations;

/// <summary>Takes allocations from the database's queue and holds their leases while they run.</summary>
internal sealed partial class AllocationWorkers(
    Database database,
    AllocationStore store,
    AllocationRunner runner,
    AllocationSignals signals,
    AllocationSettings settings,
    Metrics metrics,
    ILogger<AllocationWorkers> log) : BackgroundWork
{
    // Also how soon a cancellation on another replica, or a new stage, is noticed.
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);

    private TimeSpan Term => TimeSpan.FromSeconds(settings.LeaseSeconds);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            if (!database.IsShared)
                await store.ExpireLeasesAsync();
        }
        catch (StorageException failure)
        {
            // With a full disk the service can still answer reads, and the leases lapse by themselves.
            LogInterrupted(failure.Message);
        }

        await Task.WhenAll(Enumerable.Range(0, settings.Workers).Select(_ => WorkAsync(stoppingToken)));
    }

    private async Task WorkAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var signal = signals.Next;
            try
            {
                if (await store.ClaimAsync(Term) is { } lease)
                    await HoldAsync(lease, stopping);
                else
                    await AllocationSignals.WaitAsync(signal, 2 * Beat, stopping);
            }
            catch (Exception failure)
            {
                // The worker must outlive any one allocation. A lease that was held lapses, and Allocations:Attempts ends a loop.
                if (failure is StorageException)
                    LogInterrupted(failure.Message);
                else
                    LogFailure(failure);
                await AllocationSignals.WaitAsync(signal, 10 * Beat, stopping);
            }
        }
    }

    private async Task HoldAsync(AllocationLease lease, CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var stage = AllocationStage.Checking;
        var run = runner.RunAsync(lease, reached => stage = reached, stop.Token);
        while (!run.IsCompleted)
        {
            await AllocationSignals.WaitAsync(Task.WhenAny(run, signals.Next), Beat, CancellationToken.None);
            if (!run.IsCompleted && !await StillHoldsAsync(lease, stage))
                await stop.CancelAsync();
        }

        if (run.IsCanceled)
        {
            // At shutdown this hands the allocation to another replica at once. If the lease is lost, it does nothing.
            await store.ReleaseAsync(lease);
            return;
        }

        var (status, result) = await run;
        if (await store.FinishAsync(lease, status, result))
        {
            metrics.Allocated(status);
            LogFinished(lease.Id, status);
        }

        signals.Raise();
    }

    private async Task<bool> StillHoldsAsync(AllocationLease lease, AllocationStage stage)
    {
        try
        {
            return await store.RenewAsync(lease, Term, stage.ToString());
        }
        catch (StorageException)
        {
            // The database may be back before the work is done, and storing the result checks the lease anyway.
            return true;
        }
    }

    [LoggerMessage(LogLevel.Information, "Allocation {AllocationId} ended as {Status}")]
    private partial void LogFinished(string allocationId, AllocationStatus status);

    [LoggerMessage(LogLevel.Warning, "Allocations are held up: {Reason}")]
    private partial void LogInterrupted(string reason);

    [LoggerMessage(LogLevel.Error, "An allocation could not be run")]
    private partial void LogFailure(Exception exception);
}
