using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Factories;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Finds tables among the parts of a form: each in a file of its own, or as a sheet of the workbook.</summary>
internal sealed class FactoryFiles
{
    public const string WorkbookPart = "workbook";

    /// <summary>Ends the name of a part that stands in for a missing file, because Swagger UI can prefill text but not files.</summary>
    private const string TextSuffix = "Text";

    private static readonly Names CalendarSheets = new("""
        calendar, machine calendar, capacity calendar, availability, Kapazitäten, Kapazität, Kalender, capacidades, capacidad, calendario,
        capacités, capacité, calendrier, カレンダー, 稼働カレンダー, 产能, 日历
        """);

    private readonly Dictionary<string, FileBytes> _parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> _sheets = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] _tableNames;
    private readonly TableFile? _workbook;
    private readonly Import _import;

    public FactoryFiles(List<FileBytes> files, string? sheets, TableKind[] kinds, Import import)
    {
        _import = import;
        _tableNames = [.. kinds.Select(kind => kind.Name)];
        files.ForEach(AddPart);
        foreach (var entry in sheets?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
            AddSheet(entry);
        _workbook = _parts.TryGetValue(WorkbookPart, out var workbook) ? import.Open(workbook) : null;
        if (_workbook is { IsWorkbook: false })
            import.Faults.Add(WorkbookPart, "The file is not an xlsx workbook. Send one, or a form with the files machines and routings.");
        import.Faults.ThrowIfAny();
    }

    /// <summary>False once a table that was asked for could not be read.</summary>
    public bool AreReadable { get; private set; } = true;

    /// <summary>The horizon, if it came as JSON.</summary>
    public HorizonDefinition? ReadHorizon()
    {
        var name = TableKinds.Horizon.Name;
        return _parts.TryGetValue(name, out var json)
            ? (HorizonDefinition)RequestJson.Read(json.Bytes, typeof(HorizonDefinition), _import.Faults, _import.Limits, name)
            : null;
    }

    /// <summary>Null, and reported, if the table is missing or cannot be read.</summary>
    public Table? Read(TableKind kind, Predicate<string> isKnownId)
    {
        var part = PartFor(kind);
        if (_parts.TryGetValue(kind.Name + TextSuffix, out var text) && text != part)
            _import.Findings.Note($"{text.Name}: not read, because a file was sent.");

        var file = part is null ? _workbook : _import.Open(part);
        if (file is null)
            _import.Findings.Refuse(kind.Name, $"The file is missing. Send it as the part {kind.Name}, or send a {WorkbookPart}.");
        var choice = new SheetChoice(_sheets.GetValueOrDefault(kind.Name), $"sheets={kind.Name}:");
        var table = file is null ? null : _import.Read(file, kind, choice, isKnownId);
        AreReadable &= table is not null;
        return table;
    }

    /// <summary>Whether there is a file for the table, or a sheet that is named for it.</summary>
    public bool Has(TableKind kind) =>
        PartFor(kind) is not null || _sheets.ContainsKey(kind.Name) || _workbook?.HasSheet(kind.SheetNames) == true;

    /// <summary>The sheets of the workbook that have not been read, and have the table's columns.</summary>
    public List<string> SheetsWith(TableKind kind, Predicate<string> isKnownId) =>
        _workbook is null ? [] : _import.SheetsWith(_workbook, kind, isKnownId);

    /// <summary>Capacities by date, if there are any. A sheet called Calendar counts only if it has their columns.</summary>
    public Table? ReadCapacities(Predicate<string> isMachine)
    {
        var kind = TableKinds.Capacities;
        if (!Has(kind) && _import.Dating.IsDated && SheetsWith(kind, isMachine).FindAll(CalendarSheets.Has) is [var calendar])
            _sheets[kind.Name] = calendar;
        return Has(kind) ? Read(kind, isMachine) : null;
    }

    /// <summary>A sheet with dates that is not one of orders may say when machines stand still.</summary>
    public void WarnOfUnreadCalendars(Predicate<string> isMachine)
    {
        if (_workbook is null || !_import.Dating.IsDated)
            return;

        var calendars = _workbook.UnreadSheets(_import.ConventionsWith(isMachine))
            .Where(sheet => sheet.Columns.Any(column => column.HasDates))
            .Where(sheet => Cues.CalendarSheet.IsMatch(Typing.Words(sheet.Name)) || sheet.Columns.Any(column => column.KnownShare >= 0.5))
            .Select(sheet => sheet.Name)
            .ToList();
        foreach (var sheet in calendars.Count == 0 ? [] : calendars.Except(SheetsWith(TableKinds.Orders, _ => false)))
        {
            _import.Findings.Warn(
                Doubt.UnreadColumn,
                $"{WorkbookPart}: the sheet {Prose.Quote(sheet)} has dates, but was not read. If it changes what machines can do on those "
                + "days, the capacities are wrong. Call it capacities, with the columns machine, date and capacity.");
        }
    }

    private FileBytes? PartFor(TableKind kind) =>
        _parts.GetValueOrDefault(kind.Name) ?? (_workbook is null ? _parts.GetValueOrDefault(kind.Name + TextSuffix) : null);

    private void AddPart(FileBytes file)
    {
        string[] listed = [.. _tableNames, WorkbookPart];
        string[] known = [.. listed, TableKinds.Machines.Name + TextSuffix, TableKinds.Routings.Name + TextSuffix];
        if (!known.Contains(file.Name, StringComparer.OrdinalIgnoreCase))
            _import.Faults.Add("body", $"{Prose.Quote(file.Name)} is not one of the parts {Prose.List(listed)}.");
        else if (!_parts.TryAdd(file.Name, file))
            _import.Faults.Add(file.Name, $"{file.Name} is sent twice. Send it once.");
    }

    private void AddSheet(string entry)
    {
        if (entry.Split(':', 2, StringSplitOptions.TrimEntries) is not [var table, { Length: > 0 } sheet]
            || !_tableNames.Contains(table, StringComparer.OrdinalIgnoreCase))
        {
            _import.Faults.Add("sheets", $"{Prose.Quote(entry)} is not table:Sheet, where the table is {Prose.List(_tableNames, "or")}.");
        }
        else if (!_sheets.TryAdd(table, sheet))
        {
            _import.Faults.Add("sheets", $"{table} is given twice. Give it once.");
        }
    }
}
