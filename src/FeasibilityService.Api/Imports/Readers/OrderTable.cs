using System.Text.RegularExpressions;
using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>
/// Turns a table of orders into what the JSON routes take. A record is an order, except that an order with progress has a row for
/// each of its operations. Faults are collected, not thrown.
/// </summary>
internal sealed partial class OrderTable(Table table, Import import, Predicate<string> isMachine)
{
    private readonly List<int> _records = [];

    /// <summary>The records of each order's operations, by the order's place in the list.</summary>
    private readonly Dictionary<int, List<int>> _progress = [];

    public List<OrderRequest?> ReadOrders() => Read<OrderRequest>();

    /// <summary><paramref name="replaces"/> says that the session's other orders are to go.</summary>
    public OrderUpdate ReadChanges(bool replaces)
    {
        var changes = Read<ChangeRequest>();
        changes.ForEach(change => change!.Op = ChangeKind.Set);
        if (table.Has(OrderFields.OrderId))
            CheckIds(changes);
        else
            MakeIds(changes, replaces);

        var findsLines = table.EvidenceFor(OrderFields.Line) > Evidence.Mapped && !table.IsGrid;
        return new OrderUpdate(changes, replaces)
        {
            Numbers = findsLines ? _records.ConvertAll(record => table.Get(OrderFields.OrderId, record)) : [],
            HasPriorities = table.Has(OrderFields.Priority),
            HasProgress = table.Has(OrderFields.Operation),
        };
    }

    /// <summary>What 000010 and 10.0 have beyond 10. It depends on how the file was saved, and an id must not.</summary>
    [GeneratedRegex("^0+(?=[0-9])|[.,]0+$")]
    private static partial Regex Padding();

    private List<T?> Read<T>()
        where T : OrderRequest, new()
    {
        var orders = new List<T?>(table.Count);
        var withProgress = new Dictionary<string, int>(StringComparer.Ordinal);
        for (var record = 0; record < table.Count; record++)
        {
            var order = OrderIn<T>(record);
            var hasProgress = table.Has(OrderFields.Remaining, record) || table.Has(OrderFields.Machine, record)
                || table.Has(OrderFields.Operation, record);
            if (hasProgress && order.OrderId is { } id && !withProgress.TryAdd(id, orders.Count))
            {
                CheckSameTerms(orders[withProgress[id]]!, order, _records[withProgress[id]], record);
                AddProgress(orders[withProgress[id]]!, withProgress[id], record);
                continue;
            }

            if (hasProgress)
                AddProgress(order, orders.Count, record);
            orders.Add(order);
            _records.Add(record);
        }

        new OrderDoubts(table, import).Tell();
        new UnreadInOrders(table, import.Dating, isMachine).Warn();
        import.Faults.Locate = Locate;
        return orders;
    }

    private T OrderIn<T>(int record)
        where T : OrderRequest, new() => new()
        {
            OrderId = IdOf(record),
            Product = table.Get(RoutingFields.Product, record),
            Quantity = table.Get(OrderFields.Quantity, record),
            Release = table.Get(OrderFields.Release, record)?.First,
            Due = table.Get(OrderFields.Due, record)?.Last,
            Priority = table.Get(OrderFields.Priority, record),
        };

    private string? IdOf(int record)
    {
        var id = table.Get(OrderFields.OrderId, record);
        if (id is not null && table.Get(OrderFields.Line, record) is { } line)
            id = $"{id}-{Padding().Replace(line, string.Empty)}";
        return id is not null && table.IsGrid ? $"{id}-{table.Get(OrderFields.Due, record)?.Last:O}" : id;
    }

    private void AddProgress(OrderRequest order, int index, int record)
    {
        if (!table.Has(OrderFields.OrderId))
            table.Refuse(record, OrderFields.Operation, "Rows of operations need an orderId, which says which of them are one order.");
        order.Operations ??= [];
        order.Operations.Add(new()
        {
            Operation = table.Get(OrderFields.Operation, record),
            Remaining = table.Get(OrderFields.Remaining, record),
            Machine = table.Get(OrderFields.Machine, record),
        });
        _progress.TryAdd(index, []);
        _progress[index].Add(record);
    }

    /// <summary>An order's further rows repeat its terms, or leave them empty.</summary>
    private void CheckSameTerms(OrderRequest order, OrderRequest again, int first, int record)
    {
        var filled = again with
        {
            Product = again.Product ?? order.Product,
            Quantity = again.Quantity ?? order.Quantity,
            Release = again.Release ?? order.Release,
            Due = again.Due ?? order.Due,
            Priority = again.Priority ?? order.Priority,
            Operations = order.Operations,
        };
        if (filled != order)
        {
            var fault =
                $"The order {Prose.Quote(order.OrderId!)} has another product, quantity, date or priority in row {table.RowOf(first)}.";
            table.Refuse(record, OrderFields.OrderId, $"{fault} The rows of its operations must agree.");
        }
    }

    /// <summary>A second set of an order would replace the first, and so drop a row.</summary>
    private void CheckIds(List<ChangeRequest?> changes)
    {
        var records = new Dictionary<string, int>(changes.Count, StringComparer.Ordinal);
        foreach (var (change, record) in changes.Zip(_records))
        {
            if (change!.OrderId is not { } id)
            {
                table.RefuseIfFirst(record, OrderFields.OrderId, "orderId is empty. In a session, each row needs an id of its own.");
            }
            else if (!records.TryAdd(id, record))
            {
                var fault = $"The order {Prose.Quote(id)} is in row {table.RowOf(records[id])} too.";
                table.Refuse(record, OrderFields.OrderId, $"{fault} Give each row its own id, add a column 'line', or join the rows.");
            }
        }
    }

    /// <summary>From the product and the due date, which neither sorting the file nor a new quantity changes.</summary>
    private void MakeIds(List<ChangeRequest?> changes, bool replaces)
    {
        var counts = new Dictionary<string, int>(StringComparer.Ordinal);
        var taken = new HashSet<string>(StringComparer.Ordinal);
        foreach (var change in changes)
        {
            var stem = change!.Due is { } due ? $"{change.Product}-{due:O}" : change.Product ?? "order";
            do
            {
                counts[stem] = counts.GetValueOrDefault(stem) + 1;
                change.OrderId = counts[stem] == 1 ? stem : $"{stem}-{counts[stem]}";
            }
            while (!taken.Add(change.OrderId));
        }

        if (changes is not [var first, ..])
            return;
        var sentence =
            $"no column gives an order's id, so each is named after its product and due date, as {Prose.Quote(first!.OrderId!)}.";
        if (replaces)
        {
            table.Note(sentence);
            return;
        }

        table.Warn(
            Doubt.AssumedValue,
            about: null,
            $"{sentence} An order whose date has moved since an earlier import now counts twice. Replace the orders to avoid that.");
    }

    private Place Locate(Place place) => place.Steps switch
    {
        [{ Index: { } order }, { Name: "operations", Index: { } index }, { Name: { } member }] =>
            table.PlaceOf(_progress[order][index], member).ToPlace(),
        [{ Index: { } order }, { Name: { } member }, ..] => table.PlaceOf(_records[order], member).ToPlace(),
        _ => place,
    };
}
