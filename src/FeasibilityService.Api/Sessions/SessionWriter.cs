using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Sessions;

/// <summary>
/// Serves one batch of a session's requests: decides each in turn, commits their changes and keyed answers together, and only
/// then answers any of them. The commit is conditional on the stored version; if it loses, the batch is decided again.
/// </summary>
internal sealed class SessionWriter(
    SessionLoader loader,
    SessionStore store,
    ReplyStore replies,
    FactoryCatalog catalog,
    Compute compute,
    CacheSettings settings,
    Metrics metrics)
{
    private const int MostAttempts = 60;

    private readonly LruCache<OpenSession> _cache = new((long)settings.SessionMegabytes << 20);

    /// <summary>Never throws: a failure goes to the batch's callers.</summary>
    public async Task ServeAsync(string id, List<SessionCall> batch)
    {
        Exception? failure = null;
        try
        {
            // The session is out of the cache while it is worked on. After any failure it stays out, and is loaded again.
            var open = await DecideAndCommitAsync(id, _cache.Take(id), batch);
            if (!open.IsDeleted)
                _cache.Put(id, open, 2048 + open.Session.Footprint());
        }
        catch (Exception exception)
        {
            failure = exception;
        }

        foreach (var call in batch)
            call.Release(failure);
    }

    private async Task<OpenSession> DecideAndCommitAsync(string id, OpenSession? cached, List<SessionCall> batch)
    {
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var open = await loader.OpenAsync(id, cached, suspect: attempt > 0);
            if (batch.Exists(call => call.NeedsNewestFactory))
                open.NewestFactory = await catalog.LoadAsync(open.Newest.Hash);

            // Keys were looked up before the requests queued. One that has been taken since makes the commit lose.
            var answered = attempt > 0 ? await FindRepliesAsync(batch) : [];
            var size = batch.Sum(call => call.Size == SessionCall.AllOrders ? open.Session.Orders.Count : (long)call.Size);
            var heavy = Compute.IsHeavy(open.NewestFactory ?? open.Factory, (int)Math.Min(size, int.MaxValue));
            var commit = await compute.RunAsync(heavy, () => Decide(open, batch, answered, heavy), CancellationToken.None);

            var won = commit is null || await store.CommitAsync(commit);
            if (commit is not null)
                metrics.Committed(won);
            if (won)
            {
                open.Match(commit?.After ?? open.Stored);
                return open;
            }

            cached = open.TryRollBack() ? open : null;
            if (attempt > 1)
                await Task.Delay(Random.Shared.Next(attempt));
        }

        throw Problems.Overloaded("Other replicas keep changing this session first.");
    }

    private async Task<Dictionary<string, StoredReply>> FindRepliesAsync(List<SessionCall> batch)
    {
        var keys = batch.Select(call => call.Caller.Key?.Key).OfType<string>().ToHashSet();
        return (await replies.FindAllAsync(keys)).ToDictionary(reply => reply.Key);
    }

    /// <summary>Returns what has to be committed before the answers are sent, if anything.</summary>
    private SessionCommit? Decide(OpenSession open, List<SessionCall> batch, Dictionary<string, StoredReply> answered, bool heavy)
    {
        var fresh = new List<StoredReply>();
        foreach (var call in batch)
        {
            var key = call.Caller.Key;
            if (key is not null && answered.TryGetValue(key.Key, out var first))
            {
                call.Outcome = key.Replay(first);
                continue;
            }

            call.Outcome = Run(open, call, heavy);
            if (key is not null && call.Outcome is Reply reply)
                fresh.Add(answered[key.Key] = key.ToStored(reply));
        }

        return open.HasChanged || fresh.Count > 0 ? open.ToCommit(fresh) : null;
    }

    private object Run(OpenSession open, SessionCall call, bool heavy)
    {
        if (open.IsDeleted)
            return Problems.NotFound("session", open.Stored.Id, []);
        if (!call.Caller.Expects(open.Version))
            return Caller.Mismatch(open.Version).ToReply(open.Version);

        try
        {
            call.Caller.Aborted.ThrowIfCancellationRequested();
            return compute.WithDeadline(heavy, Work, call.Caller.Aborted);
        }
        catch (Exception refusal) when (refusal is ProblemException or SolverException or OperationCanceledException)
        {
            return refusal;
        }

        object Work(CancellationToken cancellation)
        {
            open.Session.Plan.Cancellation = cancellation;
            return call.Run(open);
        }
    }
}
