using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Api.Sessions;

/// <summary>Brings a session in memory up to date with the database, or loads it.</summary>
internal sealed class SessionLoader(
    Database database, SessionStore store, FactoryCatalog catalog, Compute compute, Metrics metrics)
{
    // About a thousand orders. A longer log is replayed off the thread pool.
    private const int MostBytesInline = 20_000;

    /// <summary><paramref name="suspect"/> says that a commit has just lost, so that memory must not be trusted.</summary>
    /// <exception cref="ProblemException">404.</exception>
    public async ValueTask<OpenSession> OpenAsync(string id, OpenSession? cached, bool suspect)
    {
        if (cached is not null && !database.IsShared && !suspect)
        {
            cached.Newest = await catalog.NewestAsync(cached.Revision.Id);
            return cached;
        }

        var (header, newest, log) = await store.ReadAsync(id, cached?.Stored)
            ?? throw Problems.NotFound("session", id, await store.ListAsync(string.Empty, Suggestions.MostFromStore));
        var open = log.IsSnapshot ? null : cached;
        var factory = open?.Factory ?? await catalog.LoadAsync(header.Factory.Hash);
        var heavy = open is null || log.Blocks.Sum(block => (long)block.Length) > MostBytesInline;
        return await compute.RunAsync(heavy, Replay, CancellationToken.None);

        OpenSession Replay()
        {
            if (open is null)
            {
                open = new OpenSession(header, newest, new Session(factory, header.UseReserve, header.AsOf));
                open.Session.Orders.Reserve((int)header.LogWeight);
                metrics.Loaded("session");
            }

            var session = open.Session;
            foreach (var block in log.Blocks)
                session.Orders.NextSequence = OrderCodec.Decode(block, factory, entry => session.Restore(entry));
            open.Newest = newest;
            open.Match(header);
            return open;
        }
    }
}
