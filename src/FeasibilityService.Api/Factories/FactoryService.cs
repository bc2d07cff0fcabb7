using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Factories;

/// <summary>Registers, describes and deletes factories.</summary>
internal sealed class FactoryService(FactoryStore store, FactoryCatalog catalog, Retries retries, Compute compute, Limits limits)
{
    public async Task<(FactorySummary Summary, bool Created)> PutAsync(
        string id, FactoryDefinition definition, Faults faults, CancellationToken cancellation)
    {
        faults.NewId(id, limits);
        if (definition.Id is { } other && other != id)
            faults.Add("id", $"id is {Faults.Quote(other)}, but the path says {Faults.Quote(id)}. Make them agree, or leave id out.");

        var (stored, summary) = await CompileAsync(id, definition, faults, cancellation);
        var (revision, created) = await catalog.WritingAsync(id, store.PutAsync(id, stored));
        return (summary with { Revision = revision }, created);
    }

    /// <summary>The summary that <see cref="PutAsync"/> would give. Nothing is stored.</summary>
    public async Task<FactorySummary> PreviewAsync(string id, FactoryDefinition definition, Faults faults, CancellationToken cancellation)
    {
        faults.NewId(id, limits);
        var (stored, summary) = await CompileAsync(id, definition, faults, cancellation);
        return await store.FindAsync(id) is { } newest
            ? summary with { Revision = newest.Hash == stored.Hash ? newest.Number : newest.Number + 1 }
            : summary;
    }

    public async Task<Reply> CreateAsync(FactoryDefinition definition, RetryKey? key, Faults faults, CancellationToken cancellation)
    {
        var id = faults.NewId(definition.Id, limits);
        var (stored, summary) = await CompileAsync(id, definition, faults, cancellation);
        var created = Reply.Json(201, summary, location: Reply.PathOf("factories", id));
        return await catalog.WritingAsync(id, store.CreateAsync(id, stored, key?.ToStored(created)))
            ? created
            : await retries.RecordAsync(key, Problems.IdTaken("factory", id).ToReply());
    }

    public async Task<FactorySummary> SummariseAsync(FactoryRevision revision, CancellationToken cancellation)
    {
        var factory = await catalog.LoadAsync(revision.Hash);
        return await compute.RunAsync(factory.PairCount > 1000, () => factory.Summarise(revision.Id, revision.Number), cancellation);
    }

    public async Task<Page<FactorySummary>> ListAsync(PageQuery page, Faults faults, CancellationToken cancellation)
    {
        var (revisions, next) = await page.ByIdAsync(faults, store.ListAsync, revision => revision.Id);
        var items = new List<FactorySummary>();
        foreach (var revision in revisions)
            items.Add(await SummariseAsync(revision, cancellation));
        return new Page<FactorySummary>(items, next);
    }

    public async Task<PowerUnionPage> ListPowerUnionsAsync(
        string id, bool useReserve, string? period, PageQuery page, Faults faults, CancellationToken cancellation)
    {
        var range = page.ByPosition(faults);
        var (_, factory) = await catalog.GetAsync(id);
        var number = Summaries.PeriodOf(period, factory, 0, faults);
        return await compute.RunAsync(
            heavy: true, () => Summaries.ListPowerUnions(factory.Layout(useReserve), number, range), cancellation);
    }

    public async Task<Reply> DeleteAsync(string id) => await catalog.WritingAsync(id, store.DeleteAsync(id)) switch
    {
        Deletion.Deleted => Reply.NoContent,
        Deletion.InUse =>
            Problems.Of(409, "factory-in-use", $"Sessions use the factory {Faults.Quote(id)}. Delete them first; GET /sessions lists them.")
            .ToReply(),
        _ => throw await catalog.NotFoundAsync(id),
    };

    private ValueTask<(StoredDefinition Stored, FactorySummary Summary)> CompileAsync(
        string id, FactoryDefinition definition, Faults faults, CancellationToken cancellation) => compute.RunAsync(
        heavy: true,
        () =>
        {
            DefinitionValidator.Check(definition, Place.Root, faults, limits);
            faults.ThrowIfAny();
            var stored = definition.ToStored();
            return (stored, catalog.Keep(stored.Hash, definition.IntoModel()).Summarise(id, revision: 1));
        },
        cancellation);
}
