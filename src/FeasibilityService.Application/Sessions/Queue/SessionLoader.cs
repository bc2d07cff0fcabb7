using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>Brings a session in memory up to date with the database, or loads it.</summary>
public sealed class SessionLoader(
    Database database, SessionStore store, FactoryCatalog catalog, Compute compute, Metrics metrics)
{
    // About a thousand orders. A longer log is replayed off the thread pool.
    private const int MaxBytesInline = 20_000;

    /// <exception cref="FailureException">There is no such session.</exception>
    internal async ValueTask<OpenSession> OpenAsync(string id, OpenSession? cached)
    {
        if (cached is { IsSuspect: false } && !database.IsShared)
        {
            cached.Newest = await catalog.NewestAsync(cached.Revision.Id);
            return cached;
        }

        var (header, newest, log) = await store.ReadAsync(id, cached?.Stored)
            ?? throw Failures.NotFound("session", id, await store.ListAsync(string.Empty, Suggestions.MaxFromStore));
        var open = log.IsSnapshot ? null : cached;
        var factory = open?.Factory ?? await catalog.LoadAsync(header.Factory.Hash);
        var heavy = open is null || log.Blocks.Sum(block => (long)block.Length) > MaxBytesInline;
        return await compute.RunAsync(heavy, Replay, CancellationToken.None);

        OpenSession Replay()
        {
            if (open is null)
            {
                open = new OpenSession(header, newest, new Session(factory, header.UseReserve, header.AsOf));
                open.Session.Orders.MakeRoom((int)header.LogWeight);
                metrics.Loaded("session");
            }

            var session = open.Session;
            foreach (var block in log.Blocks)
                session.Orders.NextSequence = OrderCodec.Decode(block, factory, entry => session.Restore(entry));
            open.Newest = newest;
            open.IsSuspect = false;
            open.Match(header);
            return open;
        }
    }
}
