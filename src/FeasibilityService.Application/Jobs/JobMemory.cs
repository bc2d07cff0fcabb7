using System.Threading.RateLimiting;

namespace FeasibilityService.Application.Jobs;

/// <summary>
/// Shares the heap among running jobs, so that large ones take turns instead of running out of memory together. In a container, .NET
/// allows the heap three quarters of the memory limit. Jobs get half of that between them, and the rest is for caches and requests.
/// </summary>
internal sealed class JobMemory : IDisposable
{
    private readonly ConcurrencyLimiter _megabytes =
        new(new ConcurrencyLimiterOptions { PermitLimit = All, QueueLimit = int.MaxValue });

    public static long HeapBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The share of a job that runs alone.</summary>
    public static int All { get; } = (int)Math.Clamp((HeapBytes / 2) >> 20, 1, 1 << 20);

    /// <summary>A small job needs no share, and so never waits for a large one.</summary>
    public static int ShareFor(long bytes) => bytes >> 20 < All / 16 ? 0 : (int)Math.Min(bytes >> 20, All);

    /// <summary>Waits until this share is free. Those who came first go first.</summary>
    public async Task<IDisposable?> TakeAsync(int share, CancellationToken cancellation) =>
        share == 0 ? null : await _megabytes.AcquireAsync(share, cancellation);

    public void Dispose() => _megabytes.Dispose();
}
