using System.Text.RegularExpressions;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>
/// Reads the rows below a header into a <see cref="Table"/>, in one pass. Every row that is not empty becomes a record or a
/// fault; the one exception is a repeat of the header, which is noted.
/// </summary>
internal sealed partial class TableReader(Schema schema, Header header, Reading reading, Predicate<string> isKnownId)
{
    private const int LongestLabel = 60;
    private const string Remedy = "Put quotes around a value that contains the separator, such as \"1,200\" or \"A,B\".";

    private readonly Table _table = new(schema.Name, header, reading.Remarks);
    private readonly List<Column> _columns = [];
    private readonly HashSet<int> _headed = [.. header.Headings.Select(heading => heading.Column)];
    private readonly SortedSet<int> _unheaded = [];
    private readonly RowTally _repeatedHeaders = new();
    private readonly RowTally _hidden = new();
    private readonly RowTally _short = new();
    private readonly RowTally _wide = new();
    private int? _firstShifted;

    /// <summary>Null after a fault that leaves nothing sound to validate. After others, validation can add its own.</summary>
    public Table? Read()
    {
        if (!OpenColumns())
            return null;

        var most = schema.Limit.Most(reading.Limits);
        var tooMany = $"There are more rows than the limit of {most} (Limits:{schema.Limit.Setting}).";

        // The header is looked at again if it has a fault, because a quote left open in it has swallowed the rows below.
        foreach (var row in header.Sheet.Rows().SkipWhile(row => row.Number < header.Number + (row.Fault is null ? 1 : 0)))
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            if ((row.Fault ?? (_table.Count < most ? null : tooMany)) is { } fault)
            {
                reading.Faults.Add(_table.PlaceOfRow(row.Number), fault);
                return null;
            }

            ReadRow(row);
        }

        // An empty field too many is harmless at the end of every row. In only some, a separator has pushed their cells along.
        if (_firstShifted is { } shifted && _wide.Count < _table.Count)
            reading.Faults.Add(_table.PlaceOfRow(shifted), $"The row has more cells than the header. {Remedy}");
        NoteRows();
        _columns.ForEach(column => column.Finish());
        return _columns.Exists(column => column.IsInDoubt) ? null : _table;
    }

    [GeneratedRegex(
        @"^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe)?|[合小総]\s*計|総合計|計)\s*(\(.*\))?\s*[:：]?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex TotalsLabel();

    private static string Describe(Cell heading) => $"{Faults.Quote(heading.Text)} (column {Cell.LetterOf(heading.Column)})";

    private bool OpenColumns()
    {
        foreach (var field in schema.Fields.Where(header.Claims.ContainsKey))
        {
            var claims = header.Claims[field];
            if (claims is [var heading])
            {
                _columns.Add(_table.Columns[field] = field.Open(new ColumnSite(_table, field.Name, heading, reading, isKnownId)));
                continue;
            }

            var remedy = claims.DistinctBy(claim => claim.Text).Count() < claims.Count
                ? "Rename all but one."
                : $"Choose one, as in ?columns={field.Name}:{claims[0].Text}.";
            var rivals = Prose.List(claims.Select(Describe));
            reading.Faults.Add(_table.PlaceOfRow(header.Number), $"{rivals} could each be {field.Name}. {remedy}");
        }

        return _columns.Count == header.Claims.Count;
    }

    private void ReadRow(Row row)
    {
        if (RepeatsHeader(row))
        {
            _repeatedHeaders.Add(row.Number);
            return;
        }

        if ((FaultInShape(row) ?? FaultAsTotals(row)) is { } fault)
        {
            reading.Faults.Add(_table.PlaceOfRow(row.Number), fault);
            return;
        }

        _table.AddRecord(row.Number);
        if (row.IsHidden)
            _hidden.Add(row.Number);
        foreach (var column in _columns)
            column.Add(row.At(column.Site.Heading.Column), row.Number);
        foreach (var cell in row.Cells)
        {
            if (!_headed.Contains(cell.Column))
                _unheaded.Add(cell.Column);
        }
    }

    private bool RepeatsHeader(Row row)
    {
        foreach (var column in _columns)
        {
            if (!column.Site.Heading.Text.Equals(row.At(column.Site.Heading.Column)?.Text, StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return true;
    }

    private string? FaultInShape(Row row)
    {
        var last = row.Cells[^1];
        if (last.Column >= header.Width)
            return $"The row has more cells than the header: {Faults.Quote(last.Text)} is under no column. {Remedy}";

        if (row.Width < header.Width && row.Width <= header.Headings[^1].Column)
            _short.Add(row.Number);
        if (row.Width > header.Width)
        {
            _wide.Add(row.Number);
            _firstShifted ??= last.Column == header.Width - 1 ? row.Number : null;
        }

        return null;
    }

    /// <summary>Read as a record, a totals row would be a machine with the capacity of all the others.</summary>
    private string? FaultAsTotals(Row row)
    {
        var label = row.Cells[0];
        if (label.Text.Length > LongestLabel || !TotalsLabel().IsMatch(label.Text) || isKnownId(label.Text))
            return null;

        var ids = _columns.Where(column => column is Column<string>).Select(column => column.Site.Heading.Column);
        return ids.Any(column => column != label.Column && row.Cells.Exists(cell => cell.Column == column))
            ? null
            : $"{Faults.Quote(label.Text)} marks a totals row, which is not data. Delete the row.";
    }

    private void NoteRows()
    {
        var above = header.RowsAbove == 0 ? string.Empty : $", with {Prose.Count(header.RowsAbove, "title row")} above it";
        _table.Note($"read {Prose.Count(_table.Count, "row")} of {header.Sheet.Format}; the header is row {header.Number}{above}.");
        _table.Note($"used {Prose.List(_columns.Select(column => $"{column.Site.Name} as {column.Site.Member}"))}.");

        var ignored = header.Headings
            .Except(_columns.Select(column => column.Site.Heading))
            .Select(heading => Faults.Quote(heading.Text))
            .Concat(_unheaded.Select(column => $"column {Cell.LetterOf(column)} (no heading)"))
            .ToList();
        if (ignored.Count > 0)
            _table.Note($"ignored {Prose.List(ignored)}.");
        _table.Note(_repeatedHeaders, "the header is repeated, and was passed over.");
        _table.Note(_hidden, "cells that Excel hides or filters out were read like the others.");
        _table.Note(_short, "there are fewer cells than headings; the missing ones were taken as empty.");
    }
}
