using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Json;
using FeasibilityService.Api.Sessions;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Allocations;

[Route("allocations")]
internal sealed class AllocationsController(AllocationService allocations) : ApiController
{
    /// <summary>Allocate a plan to machines</summary>
    /// <remarks>
    /// The paper's section 4.2. Runs in the background, on the plan as it is now. The same input gives the same assignments.
    /// </remarks>
    /// <response code="202">Queued. Follow `Location` for the result.</response>
    /// <response code="404">`unknown-factory` or `unknown-session`.</response>
    /// <response code="409">`id-taken`.</response>
    [HttpPost]
    [Idempotent]
    [Answers<Allocation>(202)]
    [Answers<Problem>(404)]
    [Answers<Problem>(409)]
    public Task<Reply> CreateAllocation([FromBody] AllocationRequest request) =>
        allocations.CreateAsync(request, Caller.Of(HttpContext));

    /// <summary>List allocations</summary>
    /// <response code="200">The allocations, by id and without their results. Generated ids sort by age.</response>
    [HttpGet]
    [Answers<Page<Allocation>>(200)]
    public async Task<Reply> ListAllocations([FromQuery] PageQuery page) => Reply.Json(200, await allocations.ListAsync(page, Faults));

    /// <summary>Get an allocation, or wait for it</summary>
    /// <remarks>With `Accept: text/csv`, its assignments as a file. What `partial` left out follows them, without a machine.</remarks>
    /// <param name="id">The allocation's id.</param>
    /// <param name="wait">Seconds to wait for it to end, up to 30. The answer comes as soon as it does.</param>
    /// <response code="200">The allocation, with its result once it has ended.</response>
    /// <response code="409">`no-assignments`: CSV was asked for, and it has not succeeded.</response>
    [HttpGet("{id}")]
    [Answers<Allocation>(200)]
    [Answers<Problem>(409)]
    public async Task<IActionResult> GetAllocation([FromRoute] string id, [FromQuery] double? wait, [FromQuery] ExportOptions export)
    {
        var allocation = await allocations.GetAsync(id, wait, Faults, Aborted);
        return CsvFile.IsWanted(HttpContext)
            ? CsvFiles.OfAllocation(allocation, export)
            : new Reply(200, ResponseJson.WriteLarge(allocation));
    }

    /// <summary>Cancel an allocation</summary>
    /// <param name="id">The allocation's id.</param>
    /// <response code="200">The allocation: `cancelled`, or as it had already ended.</response>
    [HttpPost("{id}/cancel")]
    [Idempotent]
    [Answers<Allocation>(200)]
    public Task<Reply> CancelAllocation([FromRoute] string id) => allocations.CancelAsync(id, new Caller(Faults, Aborted, RetryKey));

    /// <summary>Delete an allocation</summary>
    /// <remarks>Stops it if it is running. Finished allocations are also deleted after a day.</remarks>
    /// <param name="id">The allocation's id.</param>
    /// <response code="204">Deleted.</response>
    [HttpDelete("{id}")]
    [ProducesResponseType(204)]
    public async Task<Reply> DeleteAllocation([FromRoute] string id)
    {
        await allocations.DeleteAsync(id);
        return Reply.NoContent;
    }
}
