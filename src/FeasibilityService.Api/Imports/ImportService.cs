using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Imports;

/// <summary>
/// Reads a request's files into the contracts of the JSON routes, so that the same services validate and serve both. It leaves the
/// request's <see cref="Faults"/> with notes on how they were read, and able to name a row and column for any member.
/// </summary>
internal sealed class ImportService(Uploads uploads, Compute compute, Limits limits)
{
    public Task<FactoryDefinition> ReadFactoryAsync(HttpContext context, FactoryFileOptions options) =>
        ReadAsync(context, options, Schemas.OfFactory, FactoryFiles.WorkbookPart, (parts, reading) =>
        {
            using var files = new FactoryFiles(parts, options.Sheets, reading);
            return new FactoryTables(reading).Read(files);
        });

    public Task<List<OrderRequest?>> ReadOrdersAsync(HttpContext context, OrderFileOptions options, Factory factory) => ReadAsync(
        context, options, [Schemas.Orders], Schemas.Orders.Name, (parts, reading) => new OrderFile(parts, options.Sheet, factory, reading).ReadOrders());

    public Task<List<ChangeRequest?>> ReadChangesAsync(HttpContext context, OrderFileOptions options, Factory factory) => ReadAsync(
        context, options, [Schemas.Orders], Schemas.Orders.Name, (parts, reading) => new OrderFile(parts, options.Sheet, factory, reading).ReadChanges());

    private async Task<T> ReadAsync<T>(
        HttpContext context, ReadingOptions options, Schema[] schemas, string whole, Func<List<UploadedFile>, Reading, T> read)
    {
        var reading = options.ToReading(schemas, Faults.Of(context), limits, context.RequestAborted);
        var parts = await uploads.ReadAsync(context, whole);
        return await compute.RunAsync(heavy: true, () => read(parts, reading), context.RequestAborted);
    }
}
