using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;

namespace FeasibilityService.Api.Sessions;

/// <summary>
/// Gives each session one writer in this process. Requests, reads too, wait in the session's queue; whatever gathers while one
/// batch is being committed is the next batch.
/// </summary>
internal sealed class SessionQueues(SessionWriter writer, Limits limits)
{
    private readonly Lock _gate = new();

    // A session has an entry exactly while its writer runs.
    private readonly Dictionary<string, List<SessionCall>> _waiting = new(StringComparer.Ordinal);

    public async Task<T> RunAsync<T>(string id, SessionCall call)
    {
        bool idle;
        lock (_gate)
        {
            if (idle = !_waiting.TryGetValue(id, out var queue))
                _waiting[id] = queue = [];
            if (queue!.Count >= limits.SessionQueue)
                throw Problems.QueueFull($"{queue.Count} requests are waiting for this session (Limits:SessionQueue).");
            queue.Add(call);
        }

        // Unsafe, because the writer serves other requests too and must not inherit this one's trace.
        if (idle)
            ThreadPool.UnsafeQueueUserWorkItem(static s => _ = s.Queues.DrainAsync(s.Id), (Queues: this, Id: id), preferLocal: false);
        return (T)await call.Task;
    }

    private async Task DrainAsync(string id)
    {
        while (TakeBatch(id) is { } batch)
            await writer.ServeAsync(id, batch);
    }

    private List<SessionCall>? TakeBatch(string id)
    {
        lock (_gate)
        {
            var batch = _waiting[id];
            if (batch.Count > 0)
                _waiting[id] = [];
            else
                _waiting.Remove(id);
            return batch.Count > 0 ? batch : null;
        }
    }
}
