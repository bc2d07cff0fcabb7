using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables;

/// <summary>
/// Reads the rows below a header into a <see cref="Table"/>, in one pass. Every row that is not empty becomes records or a fault;
/// the exceptions are a repeat of the header, which is noted, and a row of a grid with nothing in it.
/// </summary>
internal sealed class TableReader
{
    private const string Remedy = "Put quotes around a value that contains the separator, such as \"1,200\" or \"A,B\".";

    private readonly Header _header;
    private readonly Reading _reading;
    private readonly Table _table;
    private readonly TotalsRows _totals;
    private readonly Dictionary<int, Slot> _slotsByKey;
    private readonly Dictionary<int, Heading> _headings;
    private readonly HashSet<int> _read;
    private readonly Dictionary<int, Profile> _unread = [];
    private readonly RowTally _repeatedHeaders = new();
    private readonly RowTally _hidden = new();
    private readonly RowTally _short = new();
    private readonly RowTally _wide = new();
    private readonly int _lastHeaded;
    private int? _firstShifted;
    private int _rows;

    public TableReader(Header header, Reading reading)
    {
        _header = header;
        _reading = reading;
        _table = new Table(header, reading);
        _slotsByKey = _table.Slots.Skip(1).ToDictionary(slot => slot.Key!.Column);
        _headings = header.Headings.ToDictionary(heading => heading.Column);
        _read = [.. header.Claims.Granted.Select(claim => claim.Heading.Column), .. _slotsByKey.Keys];
        _lastHeaded = header.Headings.FindLast(heading => heading.Text.Length > 0)?.Column ?? 0;
        foreach (var field in _table.Slots.SelectMany(slot => slot.Fields).Distinct())
            _table.Columns[field] = field.Open(SiteOf(field));
        _totals = new TotalsRows(_table, Findings, reading.Conventions.IsKnownId);
    }

    private Findings Findings => _reading.Findings;

    /// <summary>Null after a fault that leaves nothing sound to validate. After others, validation can add its own.</summary>
    public Table? Read(RecordLimit limit, TableReport report)
    {
        report.Table = _table;
        if (_table.IsGrid)
            limit = limit.InGrid ?? limit;
        if (_header.Claims.Tied.Count > 0)
        {
            ReportTies();
            return null;
        }

        // The header is looked at again if it has a fault, because a quote left open in it has swallowed the rows below.
        foreach (var row in _header.Sheet.Rows().SkipWhile(row => row.Number < _header.Number + (row.Fault is null ? 1 : 0)))
        {
            _reading.Cancellation.ThrowIfCancellationRequested();
            if (row.Fault is null)
                ReadRow(row);
            if (row.Fault is not null || _table.Count > limit.Max)
            {
                var fault = row.Fault ?? $"There are more rows than the limit of {limit.Max} ({limit.Setting}).";
                Findings.Refuse(_table.PlaceOfRow(row.Number), fault);
                return null;
            }
        }

        Finish();
        report.RowCount = _rows;
        return _table.Columns.Values.Any(column => column.Needs is not null) ? null : _table;
    }

    private ColumnSite SiteOf(Field field) =>
        new(_table.Name, _header.Sheet, field.Name, _table.HeadingOf(field)!.Text, _reading.Conventions, Findings)
        {
            PlaceOf = record => _table.PlaceOf(record, field),
            IsAcross = _table.IsGrid && field == _header.Kind.Grid!.Across,
        };

    private void ReportTies()
    {
        foreach (var tie in _header.Claims.Tied.GroupBy(claim => claim.Field, claim => claim.Heading))
        {
            List<Heading> rivals = [_table.HeadingOf(tie.Key)!, .. tie];
            var remedy = rivals.DistinctBy(rival => rival.Text).Count() < rivals.Count
                ? "Rename all but one."
                : $"Choose one, as in ?columns={tie.Key.Name}:{rivals[0].Text}.";
            var named = Prose.List(rivals.Select(rival => $"{rival} (column {Cell.LetterOf(rival.Column)})"));
            Findings.Refuse(_table.PlaceOfRow(_header.Number), $"{named} could each be {tie.Key.Name}. {remedy}");
        }
    }

    private void ReadRow(Row row)
    {
        if (RepeatsHeader(row))
        {
            _repeatedHeaders.Add(row.Number);
            return;
        }

        if (!HasSoundShape(row) || _totals.Refuses(row))
            return;

        _rows++;
        if (row.IsHidden)
            _hidden.Add(row.Number);
        foreach (var cell in row.Cells)
        {
            if (!_read.Contains(cell.Column))
                ProfileOf(cell.Column).Add(cell);
        }

        var before = _table.Count;
        if (_slotsByKey.Count > 0)
            ReadSlots(row);
        if (_table.Count == before && (!_table.IsGrid || _header.Kind.Grid!.KeepsEmptyRows))
            AddRecord(row, _table.Slots[0], key: null);
    }

    private void ReadSlots(Row row)
    {
        var merged = row.Merges
            .SelectMany(merge => Enumerable.Range(merge.First.Column, Math.Max(0, merge.LastColumn - merge.First.Column + 1)))
            .Where(_slotsByKey.ContainsKey)
            .Distinct()
            .Select(column => row.At(column)!.Value);
        foreach (var cell in row.Merges.Count == 0 ? row.Cells : row.Cells.UnionBy(merged, cell => cell.Column))
        {
            if (_slotsByKey.TryGetValue(cell.Column, out var slot) && slot.IsFilledBy(cell, _header.Kind.Grid))
                AddRecord(row, slot, cell);
        }
    }

    private void AddRecord(Row row, Slot slot, Cell? key)
    {
        _table.AddRecord(row.Number, slot);
        foreach (var (field, column) in _table.Columns)
            column.Add(slot.CellOf(field, row, key, _header.Kind.Grid), column.Site.IsAcross ? _header.Number : row.Number);
    }

    private Profile ProfileOf(int column)
    {
        if (!_unread.TryGetValue(column, out var profile))
        {
            profile = new Profile(HeadingAt(column).Text, _header.Sheet, _reading.Conventions);
            _unread[column] = profile;
        }

        return profile;
    }

    private Heading HeadingAt(int column) => _headings.GetValueOrDefault(column) ?? _header.HeadingOf(new Cell(column, string.Empty));

    private bool RepeatsHeader(Row row)
    {
        foreach (var claim in _header.Claims.Granted)
        {
            if (!claim.Heading.Text.Equals(row.At(claim.Heading.Column)?.Text, StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return true;
    }

    private bool HasSoundShape(Row row)
    {
        var last = row.Cells[^1];
        if (last.Column >= _header.Width)
        {
            var fault = $"The row has more cells than the header: {Prose.Quote(last.Text)} is under no column. {Remedy}";
            Findings.Refuse(_table.PlaceOfRow(row.Number), fault);
            return false;
        }

        if (row.Width < _header.Width && row.Width <= _lastHeaded)
            _short.Add(row.Number);
        if (row.Width > _header.Width)
        {
            _wide.Add(row.Number);
            _firstShifted ??= last.Column == _header.Width - 1 ? row.Number : null;
        }

        return true;
    }

    private void Finish()
    {
        // An empty field too many is harmless at the end of every row. In only some, a separator has pushed their cells along.
        if (_firstShifted is { } shifted && _wide.Count < _rows)
            Findings.Refuse(_table.PlaceOfRow(shifted), $"The row has more cells than the header. {Remedy}");

        _table.Unread = [.. _unread
            .OrderBy(column => column.Key)
            .Select(column => new UnreadColumn(HeadingAt(column.Key), column.Value))
            .Where(column => column.Profile.Values.Count > 0 || column.Profile.Unusable is not null)
            .Where(column => !_header.Claims.Ignored.Contains(column.Heading))];
        NoteColumns();
        NoteRows();
        var neighbours = new Neighbours(_table.Columns.Values, _unread.Values);
        foreach (var column in _table.Columns.Values)
            column.Finish(neighbours);
        _totals.JudgeSuspects();
    }

    private void NoteColumns()
    {
        var above = _header.RowsAbove == 0 ? string.Empty : $", with {Prose.Count(_header.RowsAbove, "title row")} above it";
        _table.Note($"read {Prose.Count(_rows, "row")} of {_header.Sheet.Format}; the header is row {_header.Number}{above}.");
        var used = _header.Claims.Granted.OrderBy(claim => claim.Heading.Column).Select(claim => $"{claim.Heading} as {claim.Field.Name}");
        _table.Note($"used {Prose.List(used)}.");
        if (_header.Kind.Grid is { } grid && _header.Claims.Across is [var first, ..] across)
            _table.Note($"read {Prose.Count(across.Count, "column")} from {first} on as a grid, with each heading as {grid.Across.Name}.");

        var ignored = _header.Headings.Where(heading => heading.Text.Length > 0).Select(heading => heading.Column).Union(_unread.Keys)
            .Except(_read)
            .Select(column => HeadingAt(column).ToString())
            .ToList();
        if (ignored.Count > 0)
            _table.Note($"ignored {Prose.List(ignored)}.");
    }

    private void NoteRows()
    {
        const string Hidden = "cells that Excel hides or filters out were read like the others.";
        _table.Note(_repeatedHeaders, "the header is repeated, and was passed over.");
        _table.Note(_short, "there are fewer cells than headings; the missing ones were taken as empty.");
        _table.Note(_hidden, Hidden);
        _table.Warn(Doubt.AssumedValue, about: null, _hidden, $"{Hidden} Delete the rows that should not count.");
        if (_header.Sheet.Guess is { } guess)
            _table.Warn(Doubt.AssumedValue, about: null, guess);
    }
}
