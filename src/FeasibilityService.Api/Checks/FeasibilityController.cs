using FeasibilityService.Api.Http;
using FeasibilityService.Application.Checks;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Checks;

[Route("feasibility")]
internal sealed class FeasibilityController(PlanChecker checker) : ApiController
{
    /// <summary>Can this factory make this plan?</summary>
    /// <remarks>
    /// Answers without assigning anything to a machine, and stores nothing.
    ///
    /// **What it assumes.** Work may be shared among its machines and periods. Each operation of an order pays one setup, and takes
    /// whole batches. Steps, waits and `split: false` narrow the dates that an operation may use, as if the order had the factory to
    /// itself. How orders get in each other's way within those dates is left to a schedule.
    ///
    /// **A no is a proof** that no schedule keeps every date: `bottlenecks` and `lateOrders` say why. **A yes** says that capacity and
    /// lead times allow the plan. `POST /schedules` proves it, with whole pieces and the work in order.
    ///
    /// An operation's **standard load** is its time at speed 1, on the machine where that is least. The **shortfall** is the least
    /// standard load to leave out so that the rest fits.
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
