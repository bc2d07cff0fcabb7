using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Imports;

/// <summary>
/// Reads a request's files into the contracts of the JSON routes, so that the same services validate and serve both. It leaves the
/// request's remarks with notes on how they were read, and its faults able to name a row and column for any member.
/// </summary>
internal sealed class ImportService(Uploads uploads, Compute compute, Limits limits)
{
    public Task<FactoryDefinition> ReadFactoryAsync(HttpContext context, FactoryFileOptions options) =>
        ReadAsync(context, options, Schemas.OfFactory, FactoryFiles.WorkbookPart, (parts, reading) =>
        {
            using var files = new FactoryFiles(parts, options.Sheets, reading);
            return new FactoryTables(reading).Read(files);
        });

    public Task<T> ReadOrdersAsync<T>(HttpContext context, OrderFileOptions options, Factory factory, Func<OrderFile, T> read) =>
        ReadAsync(context, options, [Schemas.Orders], Schemas.Orders.Name, (parts, reading) =>
            read(new OrderFile(parts, options.Sheet, factory, reading)));

    private async Task<T> ReadAsync<T>(
        HttpContext context, ReadingOptions options, Schema[] schemas, string whole, Func<List<UploadedFile>, Reading, T> read)
    {
        var reading = options.ToReading(schemas, context.GetFaults(), context.GetRemarks(), limits, context.RequestAborted);
        var parts = await uploads.ReadAsync(context, whole);
        return await compute.RunAsync(heavy: true, () => read(parts, reading), context.RequestAborted);
    }
}
