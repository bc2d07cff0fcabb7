using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Core;
using FeasibilityService.Storage;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>
/// Serves one batch of a session's commands: decides each in turn, commits their changes and keyed answers together, and only
/// then answers any of them. The commit is conditional on the stored version; if it loses, the batch is decided again.
/// </summary>
public sealed class SessionWriter(
    SessionLoader loader,
    SessionStore store,
    ReplyStore replies,
    FactoryCatalog catalog,
    Compute compute,
    CacheSettings settings,
    Limits limits,
    Metrics metrics)
{
    private const int MaxLostCommits = 60;

    private readonly SessionCache _cache = new((long)settings.SessionMegabytes << 20);

    /// <summary>Makes room for a very large job. Sessions are loaded again when they are next used.</summary>
    public void DropCache() => _cache.Clear();

    /// <summary>Never throws: a failure goes to the batch's callers.</summary>
    internal async Task ServeAsync(string id, List<SessionCall> batch)
    {
        try
        {
            // The session is out of the cache while it is worked on. After any failure it stays out, and is loaded again.
            if (await DecideAndCommitAsync(id, _cache.Take(id), batch) is { IsDeleted: false } open)
                _cache.Put(open);
        }
        catch (Exception exception)
        {
            foreach (var call in batch.Where(call => !call.HasCrashed))
                call.Failure = exception;
        }

        foreach (var call in batch)
            call.Release(metrics);
    }

    /// <summary>Spares a session that was just created its first load. Another request may have got to it already.</summary>
    internal void Adopt(OpenSession created)
    {
        created.IsSuspect = true;
        _cache.Put(created);
    }

    private async Task<OpenSession?> DecideAndCommitAsync(string id, OpenSession? cached, List<SessionCall> batch)
    {
        var lost = 0;
        while (batch.Exists(call => !call.HasCrashed))
        {
            var open = await loader.OpenAsync(id, cached);
            if (open.IsStale && batch.Exists(call => call.NeedsNewestFactory))
                open.NewestFactory = await catalog.LoadAsync(open.Newest.Hash);

            // Keys were looked up before the requests queued. One that has been taken since makes the commit lose.
            var taken = lost > 0 ? await FindTakenKeysAsync(batch) : null;
            var size = 0L;
            foreach (var call in batch)
                size += call.Size(open);
            var orders = int.CreateSaturating(size);
            var heavy = Compute.IsHeavy(open.Factory, orders) || (open.NewestFactory is { } newest && Compute.IsHeavy(newest, orders));
            var (isSound, commit) = await compute.RunAsync(heavy, () => Decide(open, batch, taken), CancellationToken.None);
            if (!isSound)
            {
                // Nobody knows what the crash left in memory. The others are decided again, on the session as it is stored.
                cached = null;
                continue;
            }

            var won = commit is null || await store.CommitAsync(commit);
            if (commit is not null)
                metrics.Committed(won);
            if (won)
            {
                open.Match(commit?.After ?? open.Stored);
                return open;
            }

            lost++;
            if (lost == MaxLostCommits)
                throw Failures.Overloaded("Other replicas keep changing this session first.");
            open.IsSuspect = true;
            cached = open.TryRollBack() ? open : null;
            if (lost > 2)
                await Task.Delay(Random.Shared.Next(lost));
        }

        return null;
    }

    private async Task<HashSet<string>> FindTakenKeysAsync(List<SessionCall> batch)
    {
        var stored = await replies.FindAllAsync(batch.Select(call => call.Key).OfType<string>().ToHashSet());
        return [.. stored.Select(reply => reply.Key)];
    }

    /// <summary>Returns whether no command crashed, and what has to be committed before the answers are sent, if anything.</summary>
    private (bool IsSound, SessionCommit? Commit) Decide(OpenSession open, List<SessionCall> batch, HashSet<string>? taken)
    {
        var answers = new List<StoredReply>();
        foreach (var call in batch)
        {
            if (call.HasCrashed)
                continue;

            try
            {
                call.Failure = null;
                if (Run(open, call, taken) is { } answer)
                {
                    answers.Add(answer);
                    taken ??= [];
                    taken.Add(answer.Key);
                }
            }
            catch (Exception exception)
            {
                call.Failure = exception;
                call.HasCrashed = exception is not (FailureException or SolverException or OperationCanceledException);
                if (call.HasCrashed)
                    return (false, null);
            }
        }

        return (true, open.HasChanged || answers.Count > 0 ? open.ToCommit(answers) : null);
    }

    private StoredReply? Run(OpenSession open, SessionCall call, HashSet<string>? taken)
    {
        if (call.Key is { } key && taken?.Contains(key) == true)
            throw Failures.Overloaded("Another request with this idempotency key was answered first.");
        if (open.IsDeleted)
            throw Failures.NotFound("session", open.Stored.Id, []);

        call.Caller.CheckPrecondition(open);
        call.Caller.Aborted.ThrowIfCancellationRequested();
        return compute.WithDeadline(Work, call.Caller.Aborted);

        StoredReply? Work(CancellationToken cancellation)
        {
            open.Session.Plan.Cancellation = cancellation;
            try
            {
                return call.Run(open, limits);
            }
            catch (SolverException)
            {
                open.Session.Reset();
                throw;
            }
        }
    }
}
