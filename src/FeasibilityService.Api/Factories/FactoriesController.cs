using FeasibilityService.Api.Http;
using FeasibilityService.Application.Factories;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Factories;

[Route("factories")]
internal sealed class FactoriesController(FactoryService factories, FactoryWriter writer, FactoryCatalog catalog) : ApiController
{
    private FactoryCaller Writing => new(Faults, Precondition, Aborted);

    /// <summary>Register or replace a factory</summary>
    /// <remarks>
    /// A factory is machines, routings and a calendar. Changed content makes a new revision, and
    /// the factory's sessions become stale; equal content keeps the revision.
    /// </remarks>
    /// <param name="id">The factory's id.</param>
    /// <response code="200">Replaced, or unchanged.</response>
    /// <response code="201">Registered.</response>
    [HttpPut("{id}")]
    [OnFactory]
    [Answers<FactorySummary>(200)]
    [Answers<FactorySummary>(201)]
    public async Task<Reply> PutFactory([FromRoute] string id, [FromBody] FactoryDefinition definition)
    {
        var (report, created) = await writer.PutAsync(id, definition, Writing);
        return FactorySummary.Of(report).ToReply(created);
    }

    /// <summary>Register a new factory</summary>
    /// <remarks>The id is in the body, or is generated.</remarks>
    /// <response code="201">Registered.</response>
    /// <response code="409">`id-taken`.</response>
    [HttpPost]
    [OnFactory]
    [Idempotent]
    [Answers<FactorySummary>(201)]
    [Answers<Problem>(409)]
    public Task<Reply> CreateFactory([FromBody] FactoryDefinition definition) => StoreAsync<FactoryReport>(
        receipt => writer.CreateAsync(definition, Writing, receipt), report => FactorySummary.Of(report).ToReply(created: true));

    /// <summary>Change machines' capacity</summary>
    /// <remarks>
    /// For a breakdown or overtime, without sending the factory again. It makes a new revision, so the factory's sessions become stale.
    /// Two requests at the same moment both hold. `add` adds again when it is repeated, so retry under an `Idempotency-Key`.
    /// </remarks>
    /// <param name="id">The factory's id.</param>
    /// <response code="200">The summary of the new revision, or of the same one if nothing differs.</response>
    [HttpPost("{id}/capacity")]
    [OnFactory]
    [Idempotent]
    [Answers<FactorySummary>(200)]
    public Task<Reply> ChangeCapacity([FromRoute] string id, [FromBody] CapacityRequest request) => StoreAsync<FactoryReport>(
        receipt => writer.ChangeCapacityAsync(id, request.Changes, Writing, receipt),
        report => FactorySummary.Of(report).ToReply(created: false));

    /// <summary>List factories</summary>
    /// <response code="200">Their summaries, by id.</response>
    [HttpGet]
    [Answers<Page<FactorySummary>>(200)]
    public async Task<Reply> ListFactories([FromQuery] PageQuery page)
    {
        var (revisions, next) = await page.ByIdAsync(Faults, factories.ListAsync, revision => revision.Id);
        var items = new List<FactorySummary>();
        foreach (var revision in revisions)
            items.Add(FactorySummary.Of(await factories.DescribeAsync(revision, Aborted)));
        return Reply.Json(200, new Page<FactorySummary>(items, next));
    }

    /// <summary>Get a factory's summary</summary>
    /// <param name="id">The factory's id.</param>
    /// <response code="200">The summary of its newest revision.</response>
    [HttpGet("{id}")]
    [OnFactory]
    [Answers<FactorySummary>(200)]
    public async Task<Reply> GetFactory([FromRoute] string id) =>
        FactorySummary.Of(await factories.DescribeAsync(await catalog.NewestAsync(id), Aborted)).ToReply(created: false);

    /// <summary>Get a factory's definition</summary>
    /// <param name="id">The factory's id.</param>
    /// <response code="200">The definition, ready to PUT again. Members with their default value are left out.</response>
    [HttpGet("{id}/definition")]
    [OnFactory]
    [Answers<FactoryDefinition>(200)]
    public async Task<Reply> GetDefinition([FromRoute] string id)
    {
        var revision = await catalog.NewestAsync(id);
        return new Reply(200, await catalog.DefinitionAsync(revision.Hash), revision.Number);
    }

    /// <summary>List a factory's power unions</summary>
    /// <remarks>
    /// A power union is an operation's set of machines, or a union of such sets that overlap. Only these can be bottlenecks.
    /// </remarks>
    /// <param name="id">The factory's id.</param>
    /// <param name="useReserve">Include reserve machines and routings.</param>
    /// <param name="period">A date in the period whose capacity to give. By default the first.</param>
    /// <response code="200">The power unions.</response>
    [HttpGet("{id}/power-unions")]
    [Answers<PowerUnionPage>(200)]
    public async Task<Reply> ListPowerUnions(
        [FromRoute] string id,
        [FromQuery] bool? useReserve,
        [FromQuery] string? period,
        [FromQuery] PageQuery page,
        [FromQuery, ListedLast] DateRange range)
    {
        var unions = await factories.ListPowerUnionsAsync(id, useReserve ?? false, period, range, page.ByPosition(Faults), Faults, Aborted);
        return Reply.Json(200, PowerUnionPage.Of(unions));
    }

    /// <summary>Delete a factory</summary>
    /// <param name="id">The factory's id.</param>
    /// <response code="204">Deleted.</response>
    /// <response code="409">`factory-in-use`: a session uses it.</response>
    [HttpDelete("{id}")]
    [OnFactory]
    [ProducesResponseType(204)]
    [Answers<Problem>(409)]
    public async Task<Reply> DeleteFactory([FromRoute] string id)
    {
        await writer.DeleteAsync(id, Writing);
        return Reply.NoContent;
    }
}
