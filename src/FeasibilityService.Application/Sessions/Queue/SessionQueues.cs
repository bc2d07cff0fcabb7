using System.Diagnostics;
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
    private readonly Dictionary<string, Line> _lines = new(StringComparer.Ordinal);

    internal Task<T> RunAsync<T>(string id, SessionCall<T> call)
    {
        bool idle;
        lock (_gate)
        {
            ref var line = ref CollectionsMarshal.GetValueRefOrAddDefault(_lines, id, out var exists);
            idle = !exists;
            if (idle)
                line = new Line(InHand: [], Waiting: []);
            var queue = line.Waiting;
            if (queue.Count >= limits.SessionQueue)
                throw Failures.QueueFull($"{queue.Count} requests are waiting for this session (Limits:SessionQueue).");
            queue.Add(call);
        }

        // Unsafe, because the writer serves other requests too and must not inherit this one's trace.
        if (idle)
            ThreadPool.UnsafeQueueUserWorkItem(static s => _ = s.Queues.DrainAsync(s.Id), (Queues: this, Id: id), preferLocal: false);
        return call.Task;
    }

    /// <summary>How long the first call that does not give way has been waiting for its answer. The batch in hand counts.</summary>
    internal TimeSpan LongestWait(string id)
    {
        lock (_gate)
        {
            var calls = _lines.TryGetValue(id, out var line) ? line.InHand.Concat(line.Waiting) : [];
            var first = calls.FirstOrDefault(call => !call.GivesWay);
            return first is null ? TimeSpan.Zero : Stopwatch.GetElapsedTime(first.Queued);
        }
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
            var batch = _lines[id].Waiting;
            if (batch.Count > 0)
                _lines[id] = new Line(InHand: batch, Waiting: []);
            else
                _lines.Remove(id);
            return batch.Count > 0 ? batch : null;
        }
    }

    private readonly record struct Line(List<SessionCall> InHand, List<SessionCall> Waiting);
}
