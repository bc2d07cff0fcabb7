using System.Threading.RateLimiting;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Runtime;

/// <summary>Gives work that may take long a thread of its own, so that the thread pool stays free for other requests.</summary>
public sealed class Compute(Limits limits) : IDisposable
{
    // Spares each small request a source and a timer of its own.
    [ThreadStatic]
    private static CancellationTokenSource? SpareDeadline;

    private readonly ConcurrencyLimiter _threads = new(
        new ConcurrencyLimiterOptions { PermitLimit = limits.ConcurrentSolves, QueueLimit = 1000 });

    /// <summary>
    /// Whether judging this many orders may take more than a few milliseconds. Rates by machine make searches slower.
    /// </summary>
    public static bool IsHeavy(Factory factory, int orders) =>
        orders > 1000 || factory.PairCount * factory.Periods > (factory.HasRates ? 500 : 100_000);

    public ValueTask<T> RunAsync<T>(bool heavy, Func<T> work, CancellationToken cancellation) =>
        heavy ? new ValueTask<T>(RunApartAsync(work, cancellation)) : ValueTask.FromResult(work());

    /// <summary>Runs the work, apart if it is heavy, with the token of <see cref="WithDeadline"/>.</summary>
    public ValueTask<T> SolveAsync<T>(bool heavy, Func<CancellationToken, T> work, CancellationToken client) =>
        heavy ? new ValueTask<T>(SolveApartAsync(work, client)) : ValueTask.FromResult(WithDeadline(work, client));

    /// <summary>
    /// Runs the work with a token that ends when the client goes away or the time is up. Light work gets one too, because that it
    /// is light is only a guess. The token is reused afterwards, so the work must not leave it where it would be looked at again.
    /// </summary>
    public T WithDeadline<T>(Func<CancellationToken, T> work, CancellationToken client)
    {
        var deadline = SpareDeadline ?? new CancellationTokenSource();
        SpareDeadline = null;
        try
        {
            using var link = client.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), deadline);
            deadline.CancelAfter(TimeSpan.FromSeconds(limits.SolveSeconds));
            return work(deadline.Token);
        }
        catch (OperationCanceledException) when (!client.IsCancellationRequested)
        {
            throw new SolverException(
                $"No answer within {limits.SolveSeconds} s (Limits:SolveSeconds). With explain set to false, yes or no alone is quicker.");
        }
        finally
        {
            if (deadline.TryReset())
                SpareDeadline = deadline;
            else
                deadline.Dispose();
        }
    }

    public void Dispose() => _threads.Dispose();

    private Task<T> SolveApartAsync<T>(Func<CancellationToken, T> work, CancellationToken client) =>
        RunApartAsync(() => WithDeadline(work, client), client);

    private async Task<T> RunApartAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        using var permit = await _threads.AcquireAsync(1, cancellation);
        if (!permit.IsAcquired)
            throw Failures.Overloaded("Too many large requests are waiting (Limits:ConcurrentSolves).");

        const TaskCreationOptions Apart = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
        return await Task.Factory.StartNew(work, cancellation, Apart, TaskScheduler.Default);
    }
}
