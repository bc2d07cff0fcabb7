using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Errors;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;

namespace FeasibilityService.Api.Imports;

/// <summary>How files were read, without storing anything.</summary>
internal sealed record ImportPreview : Annotated
{
    /// <summary>What keeps the files from being read, by table, row and column. An import may find more, when it validates them.</summary>
    public IReadOnlyDictionary<string, List<string>>? Errors { get; init; }

    public static ImportPreview Of(List<Fault> faults) => new() { Errors = faults.Count > 0 ? Problem.ErrorsOf(faults) : null };
}

/// <summary>Puts what was found in a request's files into the words of its answer.</summary>
internal static class ImportRemarks
{
    public static void Copy(Reading reading, Remarks remarks)
    {
        foreach (var note in reading.Findings.Notes)
            remarks.Note(note);
        foreach (var (doubt, message) in reading.Findings.Warnings)
            remarks.Warn(doubt.Code, message);
        remarks.Tables =
            [.. TableKinds.All.SelectMany(kind => reading.Reports.Where(report => report.Kind.Name == kind.Name)).Select(ViewOf)];
    }

    private static TableView ViewOf(TableReport report) => new()
    {
        Table = report.Kind.Name,
        Sheet = report.Sheet,
        Sheets = report.Sheets,
        HeaderRow = report.HeaderRow,
        RowCount = report.RowCount,
        Members = [.. report.Kind.Fields.Select(field => field.Name)],
        Missing = [.. report.Missing.Select(field => field.Name)],
        Columns = report.Columns().ConvertAll(ViewOf),
    };

    private static ColumnView ViewOf(ColumnReport column) => new()
    {
        Letter = Cell.LetterOf(column.Column),
        Heading = column.Heading,
        Member = column.Field?.Name,
        InGrid = column.IsInGrid ? true : null,
        Unit = column.Unit.IsStated ? column.Unit.ToString() : null,
        Content = column.Content.ToString().ToLowerInvariant(),
        Samples = column.Samples,
        FirstDate = column.Dates?.First,
        LastDate = column.Dates?.Last,
        Warning = column.Warning,
        Needs = column.Needs,
    };
}
