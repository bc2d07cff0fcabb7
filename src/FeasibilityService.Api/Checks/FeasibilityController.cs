using FeasibilityService.Api.Http;
using FeasibilityService.Application.Checks;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Checks;

[Route("feasibility")]
internal sealed class FeasibilityController(PlanChecker checker) : ApiController
{
    /// <summary>Can this factory make this plan?</summary>
    /// <remarks>
    /// Answers exactly, without assigning anything to a machine, and stores nothing. Quantities may be split over machines and
    /// periods; there are no setup times, and no order among a product's operations.
    /// </remarks>
    /// <response code="200">The verdict, yes or no.</response>
    /// <response code="404">`unknown-factory`.</response>
    [HttpPost]
    [StoresNothing]
    [Answers<CheckResult>(200)]
    [Answers<Problem>(404)]
    public async Task<Reply> Check([FromBody] CheckRequest request) =>
        Reply.Json(200, CheckResult.Of(await checker.CheckAsync(request, Faults, Aborted)));
}
