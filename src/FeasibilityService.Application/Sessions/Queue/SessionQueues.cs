using System.Runtime.InteropServices;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>
/// Gives each session one writer in this process. Requests, reads too, wait in the session's queue; whatever gathers while one
/// batch is being committed is the next batch.
/// </summary>
public sealed class SessionQueues(SessionWriter writer, Limits limits)
{
    private readonly Lock _gate = new();

    // A session has an entry exactly while its writer runs.
    private readonly Dictionary<string, List<SessionCall>> _waiting = new(StringComparer.Ordinal);

    internal Task<T> RunAsync<T>(string id, SessionCall<T> call)
    {
        bool idle;
        lock (_gate)
        {
            ref var queue = ref CollectionsMarshal.GetValueRefOrAddDefault(_waiting, id, out _);
            idle = queue is null;
            queue ??= [];
            if (queue.Count >= limits.SessionQueue)
                throw Failures.QueueFull($"{queue.Count} requests are waiting for this session (Limits:SessionQueue).");
            queue.Add(call);
        }

        // Unsafe, because the writer serves other requests too and must not inherit this one's trace.
        if (idle)
            ThreadPool.UnsafeQueueUserWorkItem(static s => _ = s.Queues.DrainAsync(s.Id), (Queues: this, Id: id), preferLocal: false);
        return call.Task;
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
