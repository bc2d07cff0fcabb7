using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Values;

namespace FeasibilityService.Api.Imports;

/// <summary>Reads routings, in which a child row may leave its parent's cells blank, and a cell may hold several machines.</summary>
internal sealed class RoutingTable(Table table, Predicate<string> isMachine, Reading reading)
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    private static readonly char[] Usual = ['\n', ';', '|', ',', '、', '，', '；'];

    /// <summary>One separator at a time comes first, so that the others may be part of an id: 'Saw, large; Lathe'.</summary>
    private static readonly char[][] Splits = [.. Usual.Select(separator => new[] { separator }), Usual, ['/'], ['／'], ['・']];

    private readonly RowTally _inheritedProduct = new();
    private readonly RowTally _inheritedOperation = new();
    private readonly RowTally _several = new();
    private readonly RowTally _keptWhole = new();
    private RoutingDefinition? _above;
    private long _pairs;

    public List<RoutingDefinition?> Read()
    {
        var routings = table.Records<RoutingDefinition?>(record => _above = RoutingOf(record));
        table.Note(_inheritedProduct, "the product is blank, and was assumed to be that of the row above.");
        table.Note(_inheritedOperation, "the operation is blank too, and was assumed to be that of the row above.");
        table.Note(_several, "several machines share a cell, and were read as alternatives.");
        table.Note(_keptWhole, "the cell is one machine's id, and was not split although its pieces are machines too.");
        return routings;
    }

    private static string[] Pieces(string cell, char[] separators) => Array.ConvertAll(cell.Split(separators, Tidy), Ids.Normalise);

    private RoutingDefinition RoutingOf(int record)
    {
        var row = table.RowOf(record);
        var (product, operation) = (table.Get(Fields.Product, record), table.Get(Fields.Operation, record));
        if (product is null && _above?.Product is not null)
        {
            _inheritedProduct.Add(row);
            if (operation is null && _above.Operation is not null)
                _inheritedOperation.Add(row);
            (product, operation) = (_above.Product, operation ?? _above.Operation);
        }

        var machines = table.Get(Fields.Machine, record) is { } cell ? MachinesIn(cell, row) : null;
        var most = reading.Limits.ProductMachinePairs;
        if ((_pairs += machines?.Count ?? 0) > most)
        {
            throw reading.Faults.Fatal(
                table.PlaceOfRow(row), $"There are more product-machine pairs than the limit of {most} (Limits:ProductMachinePairs).");
        }

        return new RoutingDefinition
        {
            Product = product,
            Operation = operation,
            Machines = machines,
            LoadPerUnit = table.Get(Fields.LoadPerUnit, record),
            Weight = table.Get(Fields.Weight, record),
            Reserve = table.Get(Fields.Reserve, record),
        };
    }

    private List<string?> MachinesIn(string cell, int row)
    {
        if (isMachine(cell))
        {
            if (KnownPieces(cell) is not null)
                _keptWhole.Add(row);
            return [cell];
        }

        // If no way of splitting gives only known machines, the validator names those that are not.
        var pieces = KnownPieces(cell) ?? Pieces(cell, Usual);
        if (pieces.Length > 1)
            _several.Add(row);
        return [.. pieces];
    }

    private string[]? KnownPieces(string cell)
    {
        foreach (var separators in Splits)
        {
            var pieces = cell.IndexOfAny(separators) < 0 ? [] : Pieces(cell, separators);
            if (pieces.Length > 1 && Array.TrueForAll(pieces, isMachine))
                return pieces;
        }

        return null;
    }
}
