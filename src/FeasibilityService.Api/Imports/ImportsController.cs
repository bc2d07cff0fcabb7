using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Application.Checks;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Sessions;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Imports;

internal sealed class ImportsController(
    ImportService imports, FactoryWriter factories, FactoryCatalog catalog, PlanChecker checker, SessionService sessions)
    : ApiController
{
    /// <summary>Register or replace a factory from spreadsheets</summary>
    /// <remarks>
    /// Send CSV, TSV or xlsx files as `machines`, `routings` and perhaps `capacities`, or one `workbook` with sheets of those names.
    /// Usual headings in six languages are known, and units in them are converted. In the answer, `tables` and `notes` say how the
    /// files were read, and `warnings` what may have been misread. There are templates at `templates/machines.csv`, `routings.csv`,
    /// `capacities.csv` and `factory.xlsx`.
    /// </remarks>
    /// <param name="id">The factory's id.</param>
    /// <response code="200">Replaced, unchanged, or the answer to a dry run.</response>
    /// <response code="201">Registered.</response>
    [HttpPut("factories/{id}/import")]
    [OnFactory]
    [ReadersMayDryRun]
    [Answers<FactorySummary>(200)]
    [Answers<FactorySummary>(201)]
    public async Task<Reply> ImportFactory([FromRoute] string id, [FromQuery] DryRunOption preview, [FromQuery] FactoryFileOptions options)
    {
        var definition = await imports.ReadFactoryAsync(HttpContext, options);
        var (report, created) =
            await factories.PutAsync(id, definition, new FactoryCaller(Faults, Precondition, Aborted), preview.DryRun == true);
        return HttpContext.GetRemarks().AddTo(FactorySummary.Of(report)).ToReply(created);
    }

    /// <summary>See how spreadsheets would be read</summary>
    /// <remarks>
    /// Takes the files of a factory, a file of `orders`, or one `workbook` with all of them, and needs no stored factory. `tables` gives
    /// each column's meaning, sample values and range of dates, from which a horizon can be chosen. Nothing is stored or validated.
    /// </remarks>
    /// <response code="200">How the files were read, with `errors` if they have faults.</response>
    [HttpPost("import/preview")]
    [StoresNothing]
    [Answers<ImportPreview>(200)]
    public async Task<Reply> PreviewImport([FromQuery] PreviewOptions options)
    {
        var faults = await imports.PreviewAsync(HttpContext, options);
        return Reply.Json(200, HttpContext.GetRemarks().AddTo(ImportPreview.Of(faults)));
    }

    /// <summary>Check the orders in a spreadsheet</summary>
    /// <remarks>
    /// The same as `POST /feasibility`. The body is a CSV, TSV or xlsx file with the columns `product` and `quantity`, and perhaps
    /// `orderId`, `release` and `due`; or it has products down and dates across. In the answer, `tables` and `notes` say how it was
    /// read, and `warnings` what may have been misread. There is a template at `templates/orders.csv`.
    /// </remarks>
    /// <response code="200">The verdict, yes or no.</response>
    /// <response code="404">`unknown-factory`.</response>
    [HttpPost("feasibility/import")]
    [StoresNothing]
    [Answers<CheckResult>(200)]
    [Answers<Problem>(404)]
    public async Task<Reply> CheckFile([FromQuery] CheckOptions check, [FromQuery] OrderFileOptions options)
    {
        var request = check.ToRequest(Faults);
        var (_, factory) = await catalog.GetForBodyAsync(request.FactoryId!, Faults);
        request.Orders = await imports.ReadOrdersAsync(HttpContext, options, factory, table => table.ReadOrders());
        var report = await checker.CheckAsync(request, Faults, Aborted);
        return Reply.Json(200, HttpContext.GetRemarks().AddTo(CheckResult.Of(report)));
    }

    /// <summary>Set orders from a spreadsheet</summary>
    /// <remarks>
    /// Each row is a `set` change. Orders that are not in the file stay, unless `replace` is true. The body is a CSV, TSV or xlsx
    /// file, and may be an export of a session's orders. An order's id is its `orderId`, joined with its `line` where needed;
    /// without that column, it is made from the product and the due date. In the answer, `tables` and `notes` say how the file was
    /// read, and `warnings` what may have been misread.
    /// </remarks>
    /// <param name="id">The session's id.</param>
    /// <response code="200">Accepted and stored. Also the answer to a dry run and to `atomic=false`: see `accepted`.</response>
    /// <response code="409">`capacity-exceeded`, `lead-time-too-short` or `stale-session`.</response>
    [HttpPost("sessions/{id}/import")]
    [ReadersMayDryRun]
    [OnSession]
    [Idempotent]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public async Task<Reply> ImportOrders([FromRoute] string id, [FromQuery] ChangeSettings settings, [FromQuery] OrderFileOptions options)
    {
        var caller = Caller;
        var changes = await imports.ReadChangesAsync(HttpContext, options, id, settings.Replace == true);
        var command = settings.ToCommand(changes, TableKinds.Orders.Name);
        var remarks = HttpContext.GetRemarks();
        return await StoreAsync<ChangeReport>(
            receipt => sessions.RunAsync(id, command, caller, receipt), report => ChangeAnswer.Of(report, remarks));
    }
}
