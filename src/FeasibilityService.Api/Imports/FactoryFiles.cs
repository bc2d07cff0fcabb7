using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Api.Imports.Xlsx;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;

namespace FeasibilityService.Api.Imports;

/// <summary>Finds a factory's tables among the parts of a request: each in a file of its own, or as a sheet of the workbook.</summary>
internal sealed class FactoryFiles : IDisposable
{
    public const string WorkbookPart = "workbook";

    /// <summary>Ends the name of a part that stands in for a missing file, because Swagger UI can prefill text but not files.</summary>
    public const string TextSuffix = "Text";

    private static readonly string[] TableNames = [.. Schemas.OfFactory.Select(schema => schema.Name)];
    private static readonly string[] PartNames =
        [.. TableNames, WorkbookPart, Schemas.Machines.Name + TextSuffix, Schemas.Routings.Name + TextSuffix];

    private readonly Dictionary<string, UploadedFile> _parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> _sheets = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Table?> _tables = [];
    private readonly TableFile? _workbook;
    private readonly Reading _reading;

    public FactoryFiles(List<UploadedFile> files, string? sheets, Reading reading)
    {
        _reading = reading;
        files.ForEach(AddPart);
        foreach (var entry in sheets?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
            AddSheet(entry);
        if (_parts.TryGetValue(WorkbookPart, out var workbook) && !Archive.IsZip(workbook.Bytes))
            Faults.Add(WorkbookPart, "The file is not an xlsx workbook. Send one, or a form with the files machines and routings.");
        Faults.ThrowIfAny();
        _workbook = workbook is null ? null : new TableFile(workbook, reading);
    }

    private Faults Faults => _reading.Faults;

    /// <summary>False once a table that is required, or that was sent, could not be read.</summary>
    public bool AreReadable => !_tables.Contains(null);

    /// <summary>The horizon, if it came as JSON.</summary>
    public HorizonDefinition? ReadHorizon() => _parts.TryGetValue(Schemas.Horizon.Name, out var json)
        ? (HorizonDefinition)RequestJson.Read(json.Bytes, typeof(HorizonDefinition), Faults, _reading.Limits, Schemas.Horizon.Name)
        : null;

    public Table? Read(Schema schema, bool required, Predicate<string> isKnownId)
    {
        var choice = new SheetChoice(_sheets.GetValueOrDefault(schema.Name), $"sheets={schema.Name}:", ByColumns: false);
        var text = _parts.GetValueOrDefault(schema.Name + TextSuffix);
        var part = _parts.GetValueOrDefault(schema.Name) ?? (_workbook is null ? text : null);
        if (text is not null && text != part)
            _reading.Remarks.Note($"{text.Part}: not read, because a file was sent.");

        if (part is not null)
        {
            using var file = new TableFile(part, _reading);
            _tables.Add(file.Read(schema, choice with { ByColumns = true }, isKnownId));
            file.NoteOtherSheets(_tables[^1]);
        }
        else if (!required && choice.Name is null && !WorkbookHas(schema, choice))
        {
            return null;
        }
        else
        {
            _tables.Add(_workbook?.Read(schema, choice, isKnownId));
            if (_workbook is null)
                Faults.Add(schema.Name, $"The file is missing. Send it as the part {schema.Name}, or send a {WorkbookPart}.");
        }

        return _tables[^1];
    }

    public void NoteOtherSheets() => _workbook?.NoteOtherSheets(_tables);

    public void Dispose() => _workbook?.Dispose();

    private bool WorkbookHas(Schema schema, SheetChoice choice) =>
        _workbook is not null && choice.Named(_workbook.Sheets, schema).Count > 0;

    private void AddPart(UploadedFile file)
    {
        if (!PartNames.Contains(file.Part, StringComparer.OrdinalIgnoreCase))
            Faults.Add("body", $"{Faults.Quote(file.Part)} is not one of the parts {Prose.List([.. TableNames, WorkbookPart])}.");
        else if (!_parts.TryAdd(file.Part, file))
            Faults.Add(file.Part, $"{file.Part} is sent twice. Send it once.");
    }

    private void AddSheet(string entry)
    {
        if (entry.Split(':', 2, StringSplitOptions.TrimEntries) is not [var table, { Length: > 0 } sheet]
            || !TableNames.Contains(table, StringComparer.OrdinalIgnoreCase))
        {
            Faults.Add("sheets", $"{Faults.Quote(entry)} is not table:Sheet, where the table is {Prose.List(TableNames, "or")}.");
        }
        else if (!_sheets.TryAdd(table, sheet))
        {
            Faults.Add("sheets", $"{table} is given twice. Give it once.");
        }
    }
}
