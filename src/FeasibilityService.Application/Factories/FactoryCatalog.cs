using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Factories;

/// <summary>
/// Finds a factory's newest revision by id, and keeps compiled revisions, power unions and all, in memory. Those are keyed by
/// content, so they can never be out of date; an evicted one is rebuilt from its definition.
/// </summary>
public sealed class FactoryCatalog(
    Database database, FactoryStore store, Compute compute, CacheSettings cache, Limits limits, Metrics metrics)
    : IDisposable
{
    private const int ReweighEveryMilliseconds = 100;

    private readonly LruCache<Factory> _compiled = new((long)cache.FactoryMegabytes << 20);
    private readonly SemaphoreSlim _oneLoadAtATime = new(1);

    // Used only when no other process can change a factory. The counter stops a slow read from caching what a write has replaced.
    private readonly LruCache<FactoryRevision> _newest = new(10_000);
    private readonly Lock _newestGate = new();
    private long _writes;
    private long _reweighAt;

    public async ValueTask<(FactoryRevision Revision, Factory Factory)> GetAsync(string id)
    {
        var revision = await NewestAsync(id);
        return (revision, await LoadAsync(revision.Hash));
    }

    /// <summary>For a factoryId in a body: if it is unknown, the body's own faults are reported first.</summary>
    public async ValueTask<(FactoryRevision Revision, Factory Factory)> GetForBodyAsync(string id, Faults faults)
    {
        if (!faults.CheckId(id, Place.Root, "factoryId", limits))
            faults.ThrowIfAny();
        try
        {
            return await GetAsync(id);
        }
        catch (FailureException unknown) when (unknown.Failure.Kind == FailureKind.NotFound && faults.Count > 0)
        {
            throw faults.Fatal("factoryId", unknown.Message);
        }
    }

    /// <exception cref="FailureException">There is no such factory.</exception>
    public async ValueTask<FactoryRevision> NewestAsync(string id)
    {
        if (_newest.Find(id) is { } cached)
            return cached;

        var writes = Interlocked.Read(ref _writes);
        var revision = await store.FindAsync(id) ?? throw await NotFoundAsync(id);
        lock (_newestGate)
        {
            if (!database.IsShared && writes == _writes)
                _newest.Put(id, revision, 1);
        }

        return revision;
    }

    public async ValueTask<Factory> LoadAsync(string hash)
    {
        if (FindCompiled(hash) is { } cached)
            return cached;

        await _oneLoadAtATime.WaitAsync();
        try
        {
            if (_compiled.Find(hash) is { } loadedMeanwhile)
                return loadedMeanwhile;

            var json = await DefinitionAsync(hash);
            metrics.Loaded("factory");
            return await compute.RunAsync(heavy: true, () => Keep(hash, DefinitionCodec.Decode(json).Build()), CancellationToken.None);
        }
        finally
        {
            _oneLoadAtATime.Release();
        }
    }

    public async Task<byte[]> DefinitionAsync(string hash) =>
        await store.FindDefinitionAsync(hash) ?? throw new StorageException($"The definition {hash} is missing from the database.");

    /// <summary>Generates the factory's power unions, unless equal content has them already, and returns the one to use.</summary>
    public Factory Keep(string hash, Factory factory)
    {
        if (FindCompiled(hash) is { } equal)
            return equal;

        Layout.Of(factory);
        _compiled.Put(hash, factory, Layout.FootprintOf(factory));
        return factory;
    }

    /// <summary>Every write to a factory goes through here, so that nobody is told of the old revision after it.</summary>
    public async Task<T> WritingAsync<T>(string id, Task<T> write)
    {
        try
        {
            return await write;
        }
        finally
        {
            lock (_newestGate)
            {
                _writes++;
                _newest.Take(id);
            }
        }
    }

    public async Task<FailureException> NotFoundAsync(string id) =>
        Failures.NotFound("factory", id, (await store.ListAsync(string.Empty, Suggestions.MaxFromStore)).Select(factory => factory.Id));

    public void Dispose() => _oneLoadAtATime.Dispose();

    /// <summary>A factory grows with use, by its other layouts, routes and calendars. So now and then all are weighed again.</summary>
    private Factory? FindCompiled(string hash)
    {
        var factory = _compiled.Find(hash);
        if (Environment.TickCount64 >= Volatile.Read(ref _reweighAt))
        {
            Volatile.Write(ref _reweighAt, Environment.TickCount64 + ReweighEveryMilliseconds);
            _compiled.Reweigh(Layout.FootprintOf);
        }

        return factory;
    }
}
