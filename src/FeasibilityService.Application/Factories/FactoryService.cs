using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Factories;

/// <summary>Registers, describes and deletes factories.</summary>
public sealed class FactoryService(FactoryStore store, FactoryCatalog catalog, Compute compute, Limits limits)
{
    public async Task<(FactoryReport Report, bool Created)> PutAsync(
        string id, FactoryDefinition definition, Faults faults, CancellationToken cancellation)
    {
        faults.NewId(id, limits);
        if (definition.Id is { } other && other != id)
            faults.Add("id", $"id is {Faults.Quote(other)}, but the path says {Faults.Quote(id)}. Make them agree, or leave id out.");

        var (stored, report) = await CompileAsync(id, definition, faults, cancellation);
        var (revision, created) = await catalog.WritingAsync(id, store.PutAsync(id, stored));
        return (report with { Revision = revision }, created);
    }

    /// <summary>The report that <see cref="PutAsync"/> would give. Nothing is stored.</summary>
    public async Task<FactoryReport> PreviewAsync(string id, FactoryDefinition definition, Faults faults, CancellationToken cancellation)
    {
        faults.NewId(id, limits);
        var (stored, report) = await CompileAsync(id, definition, faults, cancellation);
        return await store.FindAsync(id) is { } newest
            ? report with { Revision = newest.Hash == stored.Hash ? newest.Number : newest.Number + 1 }
            : report;
    }

    public async Task<FactoryReport> CreateAsync(
        FactoryDefinition definition, Receipt<FactoryReport>? receipt, Faults faults, CancellationToken cancellation)
    {
        var id = faults.NewId(definition.Id, limits);
        var (stored, report) = await CompileAsync(id, definition, faults, cancellation);
        var created = await catalog.WritingAsync(id, store.CreateAsync(id, stored, receipt?.Write(report)));
        return created ? report : throw Failures.IdTaken("factory", id);
    }

    /// <summary>The newest revisions of the factories whose ids follow <paramref name="after"/>.</summary>
    public Task<List<FactoryRevision>> ListAsync(string after, int limit) => store.ListAsync(after, limit);

    public async Task<FactoryReport> DescribeAsync(FactoryRevision revision, CancellationToken cancellation)
    {
        var factory = await catalog.LoadAsync(revision.Hash);
        return await compute.RunAsync(factory.PairCount > 1000, () => factory.Summarise(revision.Id, revision.Number), cancellation);
    }

    public async Task<PowerUnionList> ListPowerUnionsAsync(
        string id, bool useReserve, string? period, (long Start, int Limit) page, Faults faults, CancellationToken cancellation)
    {
        var (_, factory) = await catalog.GetAsync(id);
        var number = Summaries.PeriodOf(period, factory, 0, faults);
        return await compute.RunAsync(
            heavy: true, () => Summaries.ListPowerUnions(Layout.Of(factory, useReserve), number, page), cancellation);
    }

    public async Task DeleteAsync(string id)
    {
        switch (await catalog.WritingAsync(id, store.DeleteAsync(id)))
        {
            case Deletion.NotFound:
                throw await catalog.NotFoundAsync(id);
            case Deletion.InUse:
                throw Failures.Conflict(
                    "factory-in-use", $"Sessions use the factory {Faults.Quote(id)}. Delete them first; GET /sessions lists them.");
        }
    }

    private ValueTask<(StoredDefinition Stored, FactoryReport Report)> CompileAsync(
        string id, FactoryDefinition definition, Faults faults, CancellationToken cancellation) => compute.RunAsync(
        heavy: true,
        () =>
        {
            DefinitionValidator.Check(definition, Place.Root, faults, limits);
            faults.ThrowIfAny();
            var parts = definition.IntoParts();
            var stored = DefinitionCodec.Encode(parts);
            return (stored, catalog.Keep(stored.Hash, parts.Build()).Summarise(id, revision: 1));
        },
        cancellation);
}
