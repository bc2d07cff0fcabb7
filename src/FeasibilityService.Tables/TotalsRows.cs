using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables;

/// <summary>
/// Finds totals among a table's rows: read as a record, one would count its rows twice. A label alone does not make one, since a
/// customer may be called Total. Either the row has no id beside it, or its amount is the sum of the rows above.
/// </summary>
internal sealed class TotalsRows(Table table, Findings findings, Predicate<string> isKnownId)
{
    private const int MaxSuspects = 100;

    private readonly int[] _idColumns = [.. table.Columns
        .Where(column => column.Value is Column<string> && !column.Value.Site.IsAcross)
        .Select(column => table.HeadingOf(column.Key)!.Column)];

    private readonly Dictionary<int, string> _suspects = [];

    /// <summary>Reports a row that is plainly a total. One that may be is remembered, as the table's next record.</summary>
    public bool Refuses(Row row)
    {
        if (LabelOf(row) is not { } label)
            return false;

        var hasOtherIds = _idColumns.Any(column => column != label.Column && row.Cells.Exists(cell => cell.Column == column));
        if (!hasOtherIds && (TotalsLabel.Is(label.Text) || !_idColumns.Contains(label.Column)))
        {
            Refuse(row.Number, label.Text);
            return true;
        }

        if (_idColumns.Contains(label.Column) && _suspects.Count < MaxSuspects)
            _suspects[table.Count] = label.Text;
        return false;
    }

    /// <summary>Once the amounts are known.</summary>
    public void JudgeSuspects()
    {
        foreach (var (record, label) in _suspects.Where(suspect => suspect.Key < table.Count))
        {
            // Two rows of the same amount are common, so the sum of one row makes a total only under a plain label.
            var summed = RowsSummedBy(record);
            var isPlain = TotalsLabel.Is(label);
            if (summed > (isPlain ? 0 : 1))
            {
                Refuse(table.RowOf(record), label);
            }
            else if (isPlain || summed == 1)
            {
                var sentence = $"row {table.RowOf(record)} has {Prose.Quote(label)}, and was read as data. "
                    + "If it is a total, the rows above count twice.";
                table.Warn(Doubt.AssumedValue, about: null, sentence);
            }
        }
    }

    private Cell? LabelOf(Row row)
    {
        for (var i = 0; i < row.Cells.Count; i++)
        {
            var cell = row.Cells[i];
            var couldBeLabel = i == 0 || _idColumns.Contains(cell.Column);
            if (couldBeLabel && TotalsLabel.IsIn(cell.Text) && !isKnownId(cell.Text) && !TextGuard.IsOn(cell.Text))
                return cell;
        }

        return null;
    }

    /// <summary>How many rows just above it add up to its amount, leaving out other totals. 0 if none do.</summary>
    private int RowsSummedBy(int total)
    {
        if (table.Kind.Amount is not { } amount || table.Get(amount, total) is not > 0)
            return 0;

        var left = table.Get(amount, total)!.Value;
        var rows = 0;
        for (var record = total - 1; record >= 0 && left > 0; record--)
        {
            if (_suspects.ContainsKey(record))
                continue;
            left -= Math.Max(0, table.Get(amount, record) ?? 0);
            rows++;
        }

        return left == 0 ? rows : 0;
    }

    private void Refuse(int row, string label) =>
        findings.Refuse(table.PlaceOfRow(row), $"{Prose.Quote(label)} marks a totals row, which is not data. Delete the row.");
}
