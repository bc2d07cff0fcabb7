using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Readers;
using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports;

/// <summary>
/// Reads a request's files into the contracts of the JSON routes, so that the same services validate and serve both. It leaves the
/// request's remarks with how they were read, and its faults able to name a row and column for any member.
/// </summary>
internal sealed class ImportService(Uploads uploads, SessionService sessions, Compute compute, Limits limits)
{
    public async Task<FactoryDefinition> ReadFactoryAsync(HttpContext context, FactoryFileOptions options)
    {
        var (definition, findings) = await ReadAsync(context, options, TableKinds.OfFactory, FactoryFiles.WorkbookPart, (parts, import) =>
        {
            var tables = new FactoryTables(new FactoryFiles(parts, options.Sheets, TableKinds.OfFactory, import), import);
            tables.ReadHorizon();
            return tables.Read();
        });
        return Accept(definition, findings, options.Strict, context.GetFaults());
    }

    public async Task<T> ReadOrdersAsync<T>(HttpContext context, OrderFileOptions options, Factory factory, Func<OrderTable, T> read)
        where T : class
    {
        var kind = TableKinds.Orders;
        var (orders, findings) = await ReadAsync(context, options, [kind], kind.Name, (parts, import) =>
        {
            if (parts is not [var only])
            {
                var fault = $"The form has {Prose.Count(parts.Count, "part")}. Send one file, and put options in the query.";
                throw import.Faults.Fatal("body", fault);
            }

            import.Dating = new Dating(factory.Horizon is not null, factory.Horizon);
            var file = import.Open(only with { Name = kind.Name });
            var table = import.Read(file, kind, new SheetChoice(options.Sheet, "sheet="), id => factory.TryFindProduct(id, out _));
            if (table is null)
                return null;

            foreach (var sheet in options.Sheet is null ? import.SheetsWith(file, kind, _ => false) : [])
                table.Warn(Doubt.UnreadColumn, about: null, $"the sheet {Prose.Quote(sheet)} has orders too, which were not counted.");
            return read(new OrderTable(table, import, id => factory.TryFindMachine(id, out _)));
        });
        return Accept(orders, findings, options.Strict, context.GetFaults());
    }

    /// <summary>A file's orders as changes to a session, under the ids that the session has for them.</summary>
    public async Task<List<ChangeRequest?>> ReadChangesAsync(HttpContext context, OrderFileOptions options, string sessionId, bool replaces)
    {
        // If-Match is left for the change itself.
        var caller = new Caller(context.GetFaults(), context.RequestAborted);
        var session = await sessions.RunAsync(sessionId, new ReadSession(), caller);
        var update = await ReadOrdersAsync(context, options, session.Factory, table => table.ReadChanges(replaces));
        var (factory, stored) = await sessions.RunAsync(sessionId, new FindOrders(update.PossibleIds()), caller);
        var sentences = await compute.RunAsync(heavy: true, () => update.Meet(stored, factory), caller.Aborted);
        var warnings = sentences.ConvertAll(sentence => $"{TableKinds.Orders.Name}: {sentence}");
        warnings.ForEach(warning => context.GetRemarks().Warn(Doubt.AssumedValue.Code, warning));
        RefuseIfStrict(warnings, options.Strict, caller.Faults);
        return update.Changes;
    }

    /// <summary>
    /// Reads whichever tables there are, as if the factory had a horizon, and gives the faults in place of throwing them.
    /// </summary>
    public async Task<List<Fault>> PreviewAsync(HttpContext context, PreviewOptions options)
    {
        var (_, findings) = await ReadAsync(context, options, TableKinds.All, FactoryFiles.WorkbookPart, (parts, import) =>
        {
            var files = new FactoryFiles(parts, options.Sheets, TableKinds.All, import);
            var tables = new FactoryTables(files, import);
            tables.ReadHorizon();
            import.Dating = import.Dating with { IsDated = true };
            if (parts.Exists(part => !part.Name.Equals(TableKinds.Orders.Name, StringComparison.OrdinalIgnoreCase)
                && !part.Name.Equals(TableKinds.Horizon.Name, StringComparison.OrdinalIgnoreCase)))
            {
                tables.Read();
            }

            var hasOrders = files.Has(TableKinds.Orders) || files.SheetsWith(TableKinds.Orders, tables.IsProduct).Count > 0;
            var orders = hasOrders ? files.Read(TableKinds.Orders, tables.IsProduct) : null;
            return orders is null ? null : new OrderTable(orders, import, tables.IsMachine).ReadOrders();
        });
        return [.. findings.Faults.Select(fault => new Fault(fault.Place.ToPlace(), fault.Message))];
    }

    /// <summary>What was read goes on to its validation even with faults, so that the client hears of all at once.</summary>
    private static T Accept<T>(T? result, Findings findings, bool? strict, Faults faults)
        where T : class
    {
        foreach (var place in findings.Faults.GroupBy(fault => fault.Place.ToPlace(), fault => fault.Message))
        {
            foreach (var message in place.SkipLast(1))
                faults.Add(place.Key, message);
            faults.AddUnreadable(place.Key, place.Last());
        }

        RefuseIfStrict(findings.Warnings.Select(warning => warning.Message), strict, faults);
        if (result is null)
            faults.ThrowIfAny();
        return result!;
    }

    private static void RefuseIfStrict(IEnumerable<string> warnings, bool? strict, Faults faults)
    {
        foreach (var warning in strict == true ? warnings : [])
            faults.Add("strict", warning);
    }

    private async Task<(T Result, Findings Findings)> ReadAsync<T>(
        HttpContext context, ReadingOptions options, TableKind[] kinds, string whole, Func<List<FileBytes>, Import, T> read)
    {
        var faults = context.GetFaults();
        var reading = options.ToReading(kinds, faults, uploads.WorkbookLimit, context.RequestAborted);
        var parts = await uploads.ReadAsync(context, whole);
        T ReadAndRemark()
        {
            using var import = new Import(reading, faults, limits);
            var result = read(parts, import);
            import.Finish();
            ImportRemarks.Copy(reading, context.GetRemarks());
            return result;
        }

        return (await compute.RunAsync(heavy: true, ReadAndRemark, context.RequestAborted), reading.Findings);
    }
}
