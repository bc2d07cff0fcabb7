using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Api.Imports;

/// <summary>Turns a file of orders into what the JSON routes take. Faults in cells are collected, not thrown.</summary>
internal sealed class OrderFile(List<UploadedFile> files, string? sheet, Factory factory, Reading reading)
{
    public List<OrderRequest?> ReadOrders()
    {
        var table = Read(Schemas.Orders);
        return table.Records<OrderRequest?>(record => OrderIn<OrderRequest>(table, record));
    }

    public List<ChangeRequest?> ReadChanges()
    {
        var table = Read(Schemas.SessionOrders);
        CheckOrderIds(table);
        return table.Records<ChangeRequest?>(record =>
        {
            var change = OrderIn<ChangeRequest>(table, record);
            change.Op = ChangeKind.Set;
            return change;
        });
    }

    private static T OrderIn<T>(Table table, int record)
        where T : OrderRequest, new() => new()
        {
            OrderId = table.Get(Fields.OrderId, record),
            Product = table.Get(Fields.Product, record),
            Quantity = table.Get(Fields.Quantity, record),
            Release = table.Get(Fields.Release, record),
            Due = table.Get(Fields.Due, record),
        };

    private Table Read(Schema schema)
    {
        var faults = reading.Faults;
        if (files is not [var only])
            throw faults.Fatal("body", $"The form has {Prose.Count(files.Count, "part")}. Send one file, and put options in the query.");

        using var file = new TableFile(only with { Part = schema.Name }, reading);
        var table = file.Read(schema, new SheetChoice(sheet, "sheet=", ByColumns: true), id => factory.TryFindProduct(id, out _));
        if (table is null)
            faults.ThrowIfAny();

        file.NoteOtherSheets(table);
        reading.Map.ReportUnused(faults);
        faults.Locate = place =>
            place.Steps is [{ Index: { } record }, { Name: { } member }, ..] ? table!.PlaceOf(record, member) : place;
        return table!;
    }

    /// <summary>A second set of an order would replace the first, and so drop a row.</summary>
    private void CheckOrderIds(Table table)
    {
        var records = new Dictionary<string, int>(table.Count, StringComparer.Ordinal);
        for (var record = 0; record < table.Count; record++)
        {
            var fault = table.Get(Fields.OrderId, record) is not { } id ? "orderId is empty. In a session, each row needs an id of its own."
                : records.TryAdd(id, record) ? null
                : $"The order {Faults.Quote(id)} is in row {table.RowOf(records[id])} too. Give each row its own id, or join the rows.";
            if (fault is not null)
                reading.Faults.AddUnreadable(table.PlaceOf(record, Fields.OrderId.Name), fault);
        }
    }
}
