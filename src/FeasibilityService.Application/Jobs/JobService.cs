using System.Diagnostics;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;
using Microsoft.Extensions.Hosting;

namespace FeasibilityService.Application.Jobs;

/// <summary>
/// A job to queue, on the orders of <paramref name="Plan"/> and then <paramref name="Orders"/>. <paramref name="Options"/> is the
/// stored record of its kind. <paramref name="UseReserve"/> says how its load is counted against the limits.
/// </summary>
public sealed record NewJob(
    JobKey Key, SessionCopy Plan, IReadOnlyList<OrderRequest?>? Orders, bool UseReserve, object Options, decimal? TimeLimitSeconds)
{
    /// <summary>Says why a job on these orders is not worth queueing, or gives null.</summary>
    public Func<IReadOnlyList<Order>, string?>? Refusal { get; init; }
}

/// <summary>Queues jobs of any kind, and reads, cancels and deletes them.</summary>
public sealed class JobService(
    JobStore store, JobSignals signals, Compute compute, JobSettings settings, Limits limits, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    /// <exception cref="FailureException">With the faults of its orders, and any that the caller has found before.</exception>
    public async Task<StoredJob> EnqueueAsync(NewJob job, Caller caller, Receipt<StoredJob>? receipt = null)
    {
        var (orders, operations) = await compute.RunAsync(heavy: true, () => Freeze(job, caller.Faults), caller.Aborted);
        var plan = job.Plan.State;
        var request = new StoredJobRequest(
            plan.Revision.Id,
            plan.Revision.Number,
            job.Plan.IsOfSession ? plan.Id : null,
            job.Plan.IsOfSession ? plan.Version : null,
            StoredJobRequest.Pack(job.Options),
            (double)(job.TimeLimitSeconds ?? Math.Min(settings.DefaultSeconds, settings.MaxSeconds)))
        {
            SessionOrders = job.Plan.Orders.Count,
            IsStale = plan.IsStale,
            Operations = operations,
        };
        var queued = new StoredJob(job.Key, request, CreatedAt: null, FinishedAt: null, Progress: null, new JobResult(JobStatus.Queued));
        if (await store.EnqueueAsync(job.Key, request, new JobInput(plan.Revision.Hash, orders), settings.Queue, receipt?.Write(queued)))
        {
            signals.Raise();
            return queued;
        }

        throw await store.FindAsync(job.Key, JobParts.None) is null
            ? Failures.QueueFull($"{settings.Queue} jobs are waiting or running (Allocations:Queue).")
            : Failures.IdTaken(job.Key.Kind, job.Key.Id);
    }

    /// <summary>Waits up to <paramref name="wait"/> for the job to end.</summary>
    public async Task<StoredJob> GetAsync(JobKey key, JobParts parts, TimeSpan wait, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            var signal = signals.Next;
            var job = await store.FindAsync(key, parts) ?? throw await NotFoundAsync(key);
            var left = wait - Stopwatch.GetElapsedTime(started);
            if (job.FinishedAt is not null || left <= TimeSpan.Zero || stop.IsCancellationRequested)
                return job;
            await JobSignals.WaitAsync(signal, left < PollInterval ? left : PollInterval, stop.Token);
        }
    }

    /// <summary>Without results.</summary>
    public Task<List<StoredJob>> ListAsync(string kind, string after, int limit) => store.ListAsync(kind, after, limit);

    /// <summary>Returns the job: cancelled, or as it had already ended.</summary>
    public async Task<StoredJob> CancelAsync(JobKey key)
    {
        if (await store.CancelAsync(key))
            signals.Raise();
        return await store.FindAsync(key, JobParts.All) ?? throw await NotFoundAsync(key);
    }

    public async Task DeleteAsync(JobKey key)
    {
        if (!await store.DeleteAsync(key))
            throw await NotFoundAsync(key);
        signals.Raise();
    }

    /// <summary>The orders in their stored form, so that the job works on the plan as it is now.</summary>
    private (byte[] Orders, long Operations) Freeze(NewJob job, Faults faults)
    {
        var factory = job.Plan.State.Factory;
        var reader = new OrderReader(Layout.Of(factory, job.UseReserve), faults, limits);
        Place session = "sessionId";
        var orders = new List<Order>(job.Plan.Orders.Count + (job.Orders?.Count ?? 0));
        foreach (var entry in job.Plan.Orders)
        {
            reader.Count(entry.Order, session);
            orders.Add(entry.Order);
        }

        reader.ReadInto(orders, job.Orders ?? []);
        if (job.Refusal?.Invoke(orders) is { } refusal)
            throw faults.Fatal(job.Plan.IsOfSession ? session : "orders", refusal);

        var operations = orders.Select(order => factory.OperationsOf(order.Product)).Sum(range => (long)(range.End - range.First));
        var entries = orders.Select(order => new BookEntry(0, order));
        return (OrderCodec.Encode(entries, factory, 0, blockBytes: int.MaxValue)[0], operations);
    }

    private async Task<FailureException> NotFoundAsync(JobKey key)
    {
        var known = await store.ListAsync(key.Kind, string.Empty, Suggestions.MaxFromStore);
        return Failures.NotFound(key.Kind, key.Id, known.Select(job => job.Key.Id));
    }
}
