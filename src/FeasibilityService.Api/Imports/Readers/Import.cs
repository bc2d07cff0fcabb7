using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Whether a factory has a horizon, and which. <paramref name="Horizon"/> is null while that is not known, or not sound.</summary>
internal sealed record Dating(bool IsDated, Horizon? Horizon);

/// <summary>One request's reading of its files, which stay open until it ends.</summary>
internal sealed class Import(Reading reading, Faults faults, Limits limits) : IDisposable
{
    private readonly List<TableFile> _files = [];

    public Reading Reading => reading;

    /// <summary>What is found in the files. It joins <see cref="Faults"/> when the reading ends.</summary>
    public Findings Findings => reading.Findings;

    public Faults Faults => faults;

    public Limits Limits => limits;

    public Dating Dating { get; set; } = new(IsDated: false, Horizon: null);

    /// <summary>As <see cref="Conventions.IdLike"/>, for the machines that head a grid.</summary>
    public Func<string, string?> MachineLike { get; set; } = _ => null;

    public TableFile Open(FileBytes file)
    {
        _files.Add(new TableFile(file, Findings, reading.WorkbookLimit));
        return _files[^1];
    }

    /// <summary>Null, and reported, if the table cannot be read.</summary>
    public Table? Read(TableFile file, TableKind kind, SheetChoice choice, Predicate<string> isKnownId) =>
        file.Read(Dating.IsDated ? kind : kind.Undated(), choice with { Others = TableKinds.All }, LimitOf(kind), With(isKnownId));

    /// <summary>The sheets of a workbook that have not been read, and seem to hold such a table.</summary>
    public List<string> SheetsWith(TableFile file, TableKind kind, Predicate<string> isKnownId) =>
        file.SheetsWith(kind, new SheetChoice(Name: null, string.Empty) { Others = TableKinds.All }, With(isKnownId));

    public Conventions ConventionsWith(Predicate<string> isKnownId) => reading.Conventions with
    {
        IsKnownId = isKnownId,
        IdLike = MachineLike,
        Near = Dating.Horizon?.FirstDay(Dating.Horizon.Periods / 2),
    };

    /// <summary>After the last table: tells of the sheets and the entries of the option columns that were not used.</summary>
    public void Finish()
    {
        _files.ForEach(file => file.NoteOtherSheets());
        if (reading.Reports.TrueForAll(report => report.RowCount is not null))
            reading.Map.ReportUnused(Findings);
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private Reading With(Predicate<string> isKnownId) => reading with { Conventions = ConventionsWith(isKnownId) };

    private RecordLimit LimitOf(TableKind kind)
    {
        if (kind == TableKinds.Orders)
            return new RecordLimit(limits.OrdersPerRequest, "Limits:OrdersPerRequest");
        if (kind == TableKinds.Routings)
            return new RecordLimit(limits.ProductMachinePairs, "Limits:ProductMachinePairs");

        // A calendar beside the machines makes a record of each of its cells.
        var cells = new RecordLimit(limits.MachinePeriods, "Limits:MachinePeriods");
        return kind == TableKinds.Machines ? new RecordLimit(limits.Machines, "Limits:Machines") { InGrid = cells } : cells;
    }
}
