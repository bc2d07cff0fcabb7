using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Sessions;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Imports;

internal sealed class ImportsController(
    ImportService imports, FactoryService factories, FactoryCatalog catalog, PlanChecker checker, OrderService orders) : ApiController
{
    /// <summary>Register or replace a factory from spreadsheets</summary>
    /// <remarks>
    /// Send CSV, TSV or xlsx files as `machines`, `routings` and perhaps `capacities`, or one `workbook` with sheets of those names.
    /// `notes` in the answer says how they were read. There are templates at `templates/machines.csv`, `routings.csv`,
    /// `capacities.csv` and `factory.xlsx`.
    /// </remarks>
    /// <param name="id">The factory's id.</param>
    /// <param name="dryRun">Answer with the summary that it would have, and store nothing. Default false.</param>
    /// <response code="200">Replaced, unchanged, or the answer to a dry run.</response>
    /// <response code="201">Registered.</response>
    [HttpPut("factories/{id}/import")]
    [AllowReaders]
    [Answers<FactorySummary>(200)]
    [Answers<FactorySummary>(201)]
    public async Task<Reply> ImportFactory([FromRoute] string id, [FromQuery] bool? dryRun, [FromQuery] FactoryFileOptions options)
    {
        RequireWriteAccess(unlessDryRun: dryRun);
        var definition = await imports.ReadFactoryAsync(HttpContext, options);
        var (summary, created) = dryRun == true
            ? (await factories.PreviewAsync(id, definition, Faults, Aborted), false)
            : await factories.PutAsync(id, definition, Faults, Aborted);
        summary = summary with { Notes = Faults.Notes };
        return created ? Reply.Json(201, summary, location: Reply.PathOf("factories", id)) : Reply.Json(200, summary);
    }

    /// <summary>Check the orders in a spreadsheet</summary>
    /// <remarks>
    /// The same as `POST /feasibility`. The body is a CSV, TSV or xlsx file with the columns `product` and `quantity`, and perhaps
    /// `orderId`, `release` and `due`. `notes` in the answer says how it was read. There is a template at `templates/orders.csv`.
    /// </remarks>
    /// <response code="200">The verdict, yes or no.</response>
    /// <response code="404">`unknown-factory`.</response>
    [HttpPost("feasibility/import")]
    [AllowReaders]
    [Answers<CheckResult>(200)]
    [Answers<Problem>(404)]
    public async Task<Reply> CheckFile([FromQuery] CheckOptions check, [FromQuery] OrderFileOptions options)
    {
        var request = check.ToRequest(Faults);
        var (_, factory) = await catalog.GetForBodyAsync(request.FactoryId!, Faults);
        request.Orders = await imports.ReadOrdersAsync(HttpContext, options, factory, file => file.ReadOrders());
        return Reply.Json(200, await checker.CheckAsync(request, Faults, Aborted) with { Notes = Faults.Notes });
    }

    /// <summary>Set orders from a spreadsheet</summary>
    /// <remarks>
    /// Each row is a `set` change, so it needs an `orderId` of its own; orders that are not in the file stay. The body is a CSV, TSV
    /// or xlsx file, and may be an export of a session's orders. `notes` in the answer says how it was read.
    /// </remarks>
    /// <param name="id">The session's id.</param>
    /// <response code="200">Accepted and stored. Also the answer to a dry run and to `atomic=false`: see `accepted`.</response>
    /// <response code="409">`capacity-exceeded` or `stale-session`.</response>
    [HttpPost("sessions/{id}/import")]
    [AllowReaders]
    [Idempotent]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public async Task<Reply> ImportOrders([FromRoute] string id, [FromQuery] ChangeSettings settings, [FromQuery] OrderFileOptions options)
    {
        RequireWriteAccess(unlessDryRun: settings.DryRun);
        var caller = Caller.Of(HttpContext);
        var factory = await orders.FactoryOfAsync(id, caller);
        var changes = await imports.ReadOrdersAsync(HttpContext, options, factory, file => file.ReadChanges());
        return await orders.ChangeAsync(id, changes, Schemas.Orders.Name, settings, caller);
    }
}
