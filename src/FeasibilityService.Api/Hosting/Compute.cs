using System.Threading.RateLimiting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Hosting;

/// <summary>Gives work that may take long a thread of its own, so that the thread pool stays free for other requests.</summary>
internal sealed class Compute(Limits limits) : IDisposable
{
    private readonly ConcurrencyLimiter _threads = new(
        new ConcurrencyLimiterOptions { PermitLimit = limits.ConcurrentSolves, QueueLimit = 1000 });

    /// <summary>
    /// Whether judging this many orders may take more than a few milliseconds. Rates by machine make searches dearer.
    /// </summary>
    public static bool IsHeavy(Factory factory, int orders) =>
        orders > 1000 || factory.PairCount * factory.Periods > (factory.HasRates ? 500 : 100_000);

    public ValueTask<T> RunAsync<T>(bool heavy, Func<T> work, CancellationToken cancellation) =>
        heavy ? new ValueTask<T>(RunApartAsync(work, cancellation)) : ValueTask.FromResult(work());

    /// <summary>Runs the work with a token that ends when the client goes away or, for heavy work, when its time is up.</summary>
    public T WithDeadline<T>(bool heavy, Func<CancellationToken, T> work, CancellationToken client)
    {
        if (!heavy)
            return work(client);

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(client);
        deadline.CancelAfter(TimeSpan.FromSeconds(limits.SolveSeconds));
        try
        {
            return work(deadline.Token);
        }
        catch (OperationCanceledException) when (!client.IsCancellationRequested)
        {
            throw new SolverException(
                $"No answer within {limits.SolveSeconds} s (Limits:SolveSeconds). With explain set to false, yes or no alone is quicker.");
        }
    }

    public void Dispose() => _threads.Dispose();

    private async Task<T> RunApartAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        using var permit = await _threads.AcquireAsync(1, cancellation);
        if (!permit.IsAcquired)
            throw Problems.Overloaded("Too many large requests are waiting (Limits:ConcurrentSolves).");

        const TaskCreationOptions Apart = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
        return await Task.Factory.StartNew(work, cancellation, Apart, TaskScheduler.Default);
    }
}
