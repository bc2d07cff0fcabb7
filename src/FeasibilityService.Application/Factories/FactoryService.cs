using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Storage;

namespace FeasibilityService.Application.Factories;

/// <summary>Lists and describes factories.</summary>
public sealed class FactoryService(FactoryStore store, FactoryCatalog catalog, Compute compute)
{
    /// <summary>The newest revisions of the factories whose ids follow <paramref name="after"/>.</summary>
    public Task<List<FactoryRevision>> ListAsync(string after, int limit) => store.ListAsync(after, limit);

    public async Task<FactoryReport> DescribeAsync(FactoryRevision revision, CancellationToken cancellation)
    {
        var factory = await catalog.LoadAsync(revision.Hash);
        return await compute.RunAsync(factory.PairCount > 1000, () => factory.Summarise(revision.Id, revision.Number), cancellation);
    }

    public async Task<PowerUnionList> ListPowerUnionsAsync(
        string id,
        bool useReserve,
        string? period,
        DateRange range,
        (long Start, int Limit) page,
        Faults faults,
        CancellationToken cancellation)
    {
        var (_, factory) = await catalog.GetAsync(id);
        var periods = range.PeriodsOf(period, factory, 0, faults);
        return await compute.RunAsync(
            heavy: true, () => Summaries.ListPowerUnions(Layout.Of(factory, useReserve), periods, page), cancellation);
    }
}
