namespace FeasibilityService.Application.Jobs;

/// <summary>
/// Wakes workers and long polls in this process when a job is queued, cancelled, deleted or finished. It only saves
/// time: what happens on other replicas is found by polling the database.
/// </summary>
public sealed class JobSignals
{
    private TaskCompletionSource _next = NewSignal();

    /// <summary>Take this before reading the database, so that no change falls between the read and the wait.</summary>
    public Task Next => Volatile.Read(ref _next).Task;

    /// <summary>Waits for the signal, the time-out or the token, whichever comes first. Never throws.</summary>
    public static async Task WaitAsync(Task signal, TimeSpan timeout, CancellationToken cancellation) =>
        await signal.WaitAsync(timeout, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public void Raise() => Interlocked.Exchange(ref _next, NewSignal()).SetResult();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
