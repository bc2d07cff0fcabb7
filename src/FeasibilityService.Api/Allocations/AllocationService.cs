using System.Diagnostics;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Allocations;

/// <summary>Queues allocations, and reads, cancels and deletes them.</summary>
internal sealed class AllocationService(
    AllocationStore store,
    AllocationSignals signals,
    SessionService sessions,
    FactoryCatalog catalog,
    Retries retries,
    Compute compute,
    AllocationSettings settings,
    Limits limits,
    IHostApplicationLifetime lifetime)
{
    private const int LongestWait = 30;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    public async Task<Reply> CreateAsync(AllocationRequest request, Caller caller)
    {
        var faults = caller.Faults;
        var id = faults.NewId(request.Id, limits);
        if ((request.SessionId is null) == (request.FactoryId is null))
            throw faults.Fatal("sessionId", "Give exactly one of sessionId, and factoryId with orders.");
        if (request.FactoryId is not null)
            OrderReader.CheckList(request.Orders, "orders", faults, limits);
        else if (request.Orders is not null)
            faults.Add("orders", "A session brings its own orders. Leave orders out, or give factoryId instead of sessionId.");

        var session = request.SessionId is null ? null : await sessions.CopyAsync(request.SessionId, caller, "sessionId");
        var (revision, factory) = session is null
            ? await catalog.GetForBodyAsync(request.FactoryId!, faults)
            : (session.Revision, session.Factory);
        request.UseReserve ??= session?.UseReserve ?? false;
        faults.Validate(new AllocationValidator(factory, settings), request, Place.Root);
        var asOf = OrderReader.CheckAsOf(request.AsOf, factory, faults) ?? session?.AsOf;
        var orders = await compute.RunAsync(heavy: true, () => Freeze(request, session, factory, faults), caller.Aborted);

        var options = new AllocationOptions(
            request.Objective ?? Objective.Weight,
            request.UseReserve.Value,
            asOf,
            request.ReservePenalty,
            request.LatePenalty,
            request.Partial ?? false);
        var seconds = (double)(request.TimeLimitSeconds ?? Math.Min(settings.DefaultSeconds, settings.MaxSeconds));
        var job = new AllocationJob(revision.Id, revision.Number, request.SessionId, session?.Version, options, seconds);
        return await EnqueueAsync(id, job, new AllocationInput(revision.Hash, orders), caller.Key);
    }

    /// <summary>Waits up to <paramref name="wait"/> seconds for the allocation to end.</summary>
    public async Task<Allocation> GetAsync(string id, double? wait, Faults faults, CancellationToken cancellation)
    {
        if (wait is not (null or (>= 0 and <= LongestWait)))
            throw faults.Fatal("wait", $"wait is {wait}. It must be from 0 to {LongestWait} seconds.");

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        for (var started = Stopwatch.GetTimestamp(); ;)
        {
            var signal = signals.Next;
            var stored = await store.FindAsync(id) ?? throw await NotFoundAsync(id);
            var left = TimeSpan.FromSeconds(wait ?? 0) - Stopwatch.GetElapsedTime(started);
            if (stored.FinishedAt is not null || left <= TimeSpan.Zero || stop.IsCancellationRequested)
                return await compute.RunAsync(stored.Result?.Length > 100_000, () => AllocationJob.View(stored), cancellation);
            await AllocationSignals.WaitAsync(signal, left < PollInterval ? left : PollInterval, stop.Token);
        }
    }

    public async Task<Page<Allocation>> ListAsync(PageQuery page, Faults faults)
    {
        var (items, next) = await page.ByIdAsync(faults, store.ListAsync, allocation => allocation.Id);
        return new Page<Allocation>(items.ConvertAll(AllocationJob.View), next);
    }

    public async Task<Reply> CancelAsync(string id, Caller caller)
    {
        if (await store.CancelAsync(id))
            signals.Raise();
        return await retries.RecordAsync(caller.Key, Reply.Json(200, await GetAsync(id, wait: null, caller.Faults, caller.Aborted)));
    }

    public async Task DeleteAsync(string id)
    {
        if (!await store.DeleteAsync(id))
            throw await NotFoundAsync(id);
        signals.Raise();
    }

    /// <summary>The orders in their stored form, so that the allocation works on the plan as it is now.</summary>
    private byte[] Freeze(AllocationRequest request, SessionCopy? session, Factory factory, Faults faults)
    {
        var reader = new OrderReader(factory.Layout(request.UseReserve == true), faults, limits);
        var entries = session?.Orders ?? reader.ReadAll(request.Orders).Select(order => new BookEntry(0, order));
        foreach (var entry in session?.Orders ?? [])
            reader.Count(entry.Order.Product, entry.Order.Quantity, new Place("sessionId"));
        faults.ThrowIfAny();
        return OrderCodec.Encode(entries, factory, 0, blockBytes: int.MaxValue)[0];
    }

    private async Task<Reply> EnqueueAsync(string id, AllocationJob job, AllocationInput input, RetryKey? key)
    {
        var queued = Reply.Json(
            202, job.Describe(new Allocation(), id, AllocationStatus.Queued), location: Reply.PathOf("allocations", id));
        if (await store.EnqueueAsync(id, job.ToJson(), input, settings.Queue, key?.ToStored(queued)))
        {
            signals.Raise();
            return queued;
        }

        return await store.FindAsync(id) is not null
            ? await retries.RecordAsync(key, Problems.IdTaken("allocation", id).ToReply())
            : await retries.ReplayAsync(key)
                ?? throw Problems.QueueFull($"{settings.Queue} allocations are waiting or running (Allocations:Queue).");
    }

    private async Task<ProblemException> NotFoundAsync(string id) =>
        Problems.NotFound(
            "allocation", id, (await store.ListAsync(string.Empty, Suggestions.MostFromStore)).Select(allocation => allocation.Id));
}
