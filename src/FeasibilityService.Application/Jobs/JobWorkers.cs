using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Databases;
using Microsoft.Extensions.Logging;

namespace FeasibilityService.Application.Jobs;

/// <summary>Takes jobs from the database's queue and holds their leases while they run.</summary>
internal sealed partial class JobWorkers(
    Database database,
    JobStore store,
    JobRunner runner,
    JobSignals signals,
    JobSettings settings,
    Metrics metrics,
    ILogger<JobWorkers> log) : BackgroundWork
{
    // Also how soon a cancellation on another replica, or new progress, is noticed.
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
                    await JobSignals.WaitAsync(signal, 2 * Beat, stopping);
            }
            catch (Exception failure)
            {
                // The worker must outlive any one job. A lease that was held lapses, and Allocations:Attempts ends a loop.
                if (failure is StorageException)
                    LogInterrupted(failure.Message);
                else
                    LogFailure(failure);
                await JobSignals.WaitAsync(signal, 10 * Beat, stopping);
            }
        }
    }

    private async Task HoldAsync(JobLease lease, CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Func<byte[]>? progress = null;
        var run = runner.RunAsync(lease, latest => progress = latest, stop.Token);
        while (!run.IsCompleted)
        {
            await JobSignals.WaitAsync(Task.WhenAny(run, signals.Next), Beat, CancellationToken.None);
            if (!run.IsCompleted && !await StillHoldsAsync(lease, progress?.Invoke()))
                await stop.CancelAsync();
        }

        if (run.IsCanceled)
        {
            // At shutdown this hands the job to another replica at once. If the lease is lost, it does nothing.
            await store.ReleaseAsync(lease);
            return;
        }

        var result = await run;
        if (await store.FinishAsync(lease, result))
        {
            metrics.Finished(lease.Key.Kind, result.Status);
            LogFinished(lease.Key.Kind, lease.Key.Id, result.Status);
        }

        signals.Raise();
    }

    private async Task<bool> StillHoldsAsync(JobLease lease, byte[]? progress)
    {
        try
        {
            return await store.RenewAsync(lease, Term, progress);
        }
        catch (StorageException)
        {
            // The database may be back before the work is done, and storing the result checks the lease anyway.
            return true;
        }
    }

    [LoggerMessage(LogLevel.Information, "The {Kind} {JobId} ended as {Status}")]
    private partial void LogFinished(string kind, string jobId, JobStatus status);

    [LoggerMessage(LogLevel.Warning, "Jobs are held up: {Reason}")]
    private partial void LogInterrupted(string reason);

    [LoggerMessage(LogLevel.Error, "A job could not be run")]
    private partial void LogFailure(Exception exception);
}
