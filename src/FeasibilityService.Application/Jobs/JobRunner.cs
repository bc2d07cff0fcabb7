using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;
using Microsoft.Extensions.Logging;

namespace FeasibilityService.Application.Jobs;

/// <summary>Runs one job to its result with the handler of its kind. Whatever goes wrong in the handler is a failed job.</summary>
internal sealed partial class JobRunner(
    IEnumerable<JobHandler> handlers,
    FactoryCatalog catalog,
    SessionWriter sessions,
    JobMemory memory,
    JobSettings settings,
    ILogger<JobRunner> log)
{
    private readonly Dictionary<string, JobHandler> _handlers = handlers.ToDictionary(handler => handler.Kind);

    /// <exception cref="OperationCanceledException">The token ended it, and there is no result.</exception>
    public async Task<JobResult> RunAsync(JobLease lease, Action<Func<byte[]>> report, CancellationToken cancellation)
    {
        if (lease.Attempt > settings.Attempts)
        {
            return Failed(
                $"It was started {settings.Attempts} times, and the service stopped each time (Allocations:Attempts). "
                + "It may need more memory.");
        }

        var handler = _handlers[lease.Key.Kind];
        var need = lease.Request.Operations * handler.BytesPerOperation;

        // The need is a guess. A job that runs out of memory beside others gets another try alone.
        foreach (var share in new[] { JobMemory.ShareFor(need), JobMemory.All }.Distinct())
        {
            using var held = await memory.TakeAsync(share, cancellation);

            // A large session and its job may not fit side by side, and a session can be loaded again.
            if (share == JobMemory.All)
                sessions.DropCache();
            try
            {
                return await RunOnceAsync(handler, lease, report, cancellation);
            }
            catch (Exception exception) when (exception.GetBaseException() is OutOfMemoryException)
            {
                LogOutOfMemory(lease.Key.Kind, lease.Key.Id);
            }
            finally
            {
                // The heap may have grown to its limit. Storing the result, and the next job, need room beside it.
                if (share == JobMemory.All)
                    GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
            }
        }

        return Failed(
            $"It ran out of memory, of which the service may use {JobMemory.HeapBytes >> 20} MB. "
            + "Send a smaller plan, or give the service more.");
    }

    private async Task<JobResult> RunOnceAsync(
        JobHandler handler, JobLease lease, Action<Func<byte[]>> report, CancellationToken cancellation)
    {
        var factory = await catalog.LoadAsync(lease.Input.Hash);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(lease.Request.TimeLimitSeconds));
        try
        {
            var result = await Task.Factory.StartNew(Run, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

            // What a handler returns because the service is stopping is not the best that its time limit allows.
            cancellation.ThrowIfCancellationRequested();
            return result;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Failed($"The time limit of {lease.Request.TimeLimitSeconds} s passed. {handler.TimeLimitRemedy}");
        }
        catch (SolverException gaveUp)
        {
            return Failed(gaveUp.Message);
        }
        catch (Exception exception) when (exception.GetBaseException() is not (OperationCanceledException or OutOfMemoryException))
        {
            LogFailure(exception, lease.Key.Kind, lease.Key.Id);
            return Failed($"The service failed. Its log has the details under this {lease.Key.Kind}'s id.");
        }

        JobResult Run()
        {
            var orders = new List<Order>();
            OrderCodec.Decode(lease.Input.Orders, factory, entry => orders.Add(entry.Order));
            return handler.Run(new JobRun(lease.Request, factory, orders, report, cancellation), deadline.Token);
        }
    }

    private static JobResult Failed(string error) => new(JobStatus.Failed, error);

    [LoggerMessage(LogLevel.Warning, "The {Kind} {JobId} ran out of memory")]
    private partial void LogOutOfMemory(string kind, string jobId);

    [LoggerMessage(LogLevel.Error, "The {Kind} {JobId} failed")]
    private partial void LogFailure(Exception exception, string kind, string jobId);
}
