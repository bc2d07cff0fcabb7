using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Values;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>A routing, and the record that it came from.</summary>
internal readonly record struct RoutingRecord(int Record, RoutingDefinition Routing);

/// <summary>Reads routings, in which a child row may leave its parent's cells blank, and a cell may hold several machines.</summary>
internal sealed class RoutingTable(Table table, TimeScale scale, MachineTable machines, Import import)
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    private static readonly char[] Usual = ['\n', ';', '|', ',', '、', '，', '；'];

    /// <summary>One separator at a time comes first, so that the others may be part of an id: 'Saw, large; Lathe'.</summary>
    private static readonly char[][] Splits = [.. Usual.Select(separator => new[] { separator }), Usual, ['/'], ['／'], ['・']];

    private readonly RoutingTimes _times = new(table, scale, machines, import.Dating);
    private readonly List<RoutingRecord> _read = [];
    private readonly RowTally _inheritedProduct = new();
    private readonly RowTally _inheritedOperation = new();
    private readonly RowTally _several = new();
    private readonly RowTally _keptWhole = new();

    public List<RoutingDefinition?> Read()
    {
        var pairs = 0L;
        var max = import.Limits.ProductMachinePairs;
        for (var record = 0; record < table.Count && pairs <= max; record++)
        {
            if (!IsRouting(record))
                continue;
            var routing = RoutingOf(record);
            _read.Add(new RoutingRecord(record, routing));
            pairs += routing.Machines?.Length ?? 0;
            if (pairs > max)
            {
                var fault = $"There are more product-machine pairs than the limit of {max} (Limits:ProductMachinePairs).";
                table.Refuse(record, field: null, fault);
            }
        }

        RoutingSteps.Settle(table, _read);
        RoutingYields.Fold(table, _read);
        _times.Finish();
        Tell();
        new UnreadInRoutings(table, _read, scale, import.Dating, cell => IsMachine(cell) || KnownPieces(cell) is not null).Warn();
        return _read.ConvertAll<RoutingDefinition?>(read => read.Routing);
    }

    public TablePlace PlaceOf(int index, string member) => member switch
    {
        "machines" => table.PlaceOf(_read[index].Record, MachineFields.Machine),
        "loadPerUnit" when table.Has(RoutingFields.Rate, _read[index].Record) => table.PlaceOf(_read[index].Record, RoutingFields.Rate),
        _ => table.PlaceOf(_read[index].Record, member),
    };

    private static string[] Pieces(string cell, char[] separators) => Array.ConvertAll(cell.Split(separators, Tidy), Ids.Normalise);

    private bool IsMachine(string id) => machines.Find(id) is not null;

    /// <summary>Not a no in a grid, and not an alternative that repeats its row's first machine.</summary>
    private bool IsRouting(int record)
    {
        if (table.Get(RoutingFields.Mark, record) == false)
            return false;
        return !table.HasGroups || record == 0 || table.RowOf(record - 1) != table.RowOf(record)
            || table.Get(MachineFields.Machine, record - 1) != table.Get(MachineFields.Machine, record)
            || table.Get(RoutingFields.Operation, record - 1) != table.Get(RoutingFields.Operation, record);
    }

    private RoutingDefinition RoutingOf(int record)
    {
        var row = table.RowOf(record);
        var on = table.Get(MachineFields.Machine, record) is { } cell ? MachinesIn(cell, row) : null;
        var routing = new RoutingDefinition
        {
            Product = table.Get(RoutingFields.Product, record),
            Operation = table.Get(RoutingFields.Operation, record),
            Step = table.Whole(RoutingFields.Step, record),
            Machines = on,
            LoadPerUnit = _times.LoadPerUnit(record, on),
            Setup = _times.Setup(record),
            BatchSize = _times.BatchSize(record),
            Split = table.Get(RoutingFields.Split, record),
            WaitPeriods = _times.WaitPeriods(record),
            Weight = table.Get(RoutingFields.Weight, record),
            Reserve = table.Get(MachineFields.Reserve, record),
        };
        if (routing.Product is null && _read is [.., { Routing: { Product: not null } above }])
        {
            _inheritedProduct.Add(row);
            routing.Product = above.Product;
            if (routing is { Operation: null, Step: null } && above is not { Operation: null, Step: null })
            {
                _inheritedOperation.Add(row);
                routing.Operation = above.Operation;
                routing.Step = above.Step;
            }
        }

        return routing;
    }

    private string[] MachinesIn(string cell, int row)
    {
        if (IsMachine(cell))
        {
            if (KnownPieces(cell) is not null)
                _keptWhole.Add(row);
            return [cell];
        }

        // If no way of splitting gives only known machines, the validator names those that are not.
        var pieces = KnownPieces(cell) ?? Pieces(cell, Usual);
        if (pieces.Length > 1)
            _several.Add(row);
        return pieces;
    }

    private string[]? KnownPieces(string cell)
    {
        foreach (var separators in Splits)
        {
            var pieces = cell.IndexOfAny(separators) < 0 ? [] : Pieces(cell, separators);
            if (pieces.Length > 1 && Array.TrueForAll(pieces, IsMachine))
                return pieces;
        }

        return null;
    }

    private void Tell()
    {
        table.Note(_inheritedProduct, "the product is blank, and was assumed to be that of the row above.");
        table.Note(_inheritedOperation, "the operation is blank too, and was assumed to be that of the row above.");
        table.Note(_several, "several machines share a cell, and were read as alternatives.");
        table.Note(_keptWhole, "the cell is one machine's id, and was not split although its pieces are machines too.");
        if (!table.IsGrid && !table.HasGroups)
            return;

        // A grid of times is also how people write what each product needs of a saw, a lathe and an oven in turn.
        var types = _read
            .Where(read => read.Routing is { Operation: null, Step: null, Machines: [not null] })
            .GroupBy(read => table.RowOf(read.Record), read => machines.Find(read.Routing.Machines![0]!)?.Type);
        if (types.FirstOrDefault(row => row.OfType<string>().Distinct().Count() > 1) is { } mixed)
        {
            table.Warn(
                Doubt.AssumedValue,
                about: null,
                $"row {mixed.Key} has machines of different types, which were read as alternatives: any one of them makes the product. "
                + "If it needs each, the load is too low. Give each step a row of its own.");
        }
        else if (!table.Has(RoutingFields.Operation))
        {
            table.Note("the machines of a row were read as alternatives: any one of them will do.");
        }
    }
}
