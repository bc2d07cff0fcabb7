using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Api.Imports.Xlsx;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports;

/// <summary>Which sheet of a workbook holds a table.</summary>
/// <param name="Name">The sheet that the request names, if it does.</param>
/// <param name="Option">How to name one, for messages.</param>
/// <param name="ByColumns">Whether the only sheet with the right columns will do, whatever it is called.</param>
internal sealed record SheetChoice(string? Name, string Option, bool ByColumns)
{
    public static string Describe(IReadOnlyCollection<Sheet> sheets) =>
        $"the sheet{(sheets.Count == 1 ? string.Empty : "s")} {Prose.List(sheets.Select(sheet => Faults.Quote(sheet.Name!)))}";

    /// <summary>The sheets that have the name asked for or, if none was, a usual name for this table.</summary>
    public List<XlsxSheet> Named(List<XlsxSheet> sheets, Schema schema) =>
        Name is null ? sheets.FindAll(sheet => schema.SheetNames.MatchExactly(sheet.Name))
        : sheets.FindAll(sheet => sheet.Name.Trim().Equals(Name, StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } exact ? exact
        : sheets.FindAll(sheet => Names.KeyOf(sheet.Name) == Names.KeyOf(Name));

    /// <exception cref="UnreadableFileException">No sheet fits, or several do.</exception>
    public Header? HeaderIn(List<XlsxSheet> sheets, Schema schema, ColumnMap map)
    {
        var candidates = Named(sheets, schema);
        if (candidates.Count == 0 && Name is null && ByColumns)
            candidates = sheets.FindAll(sheet => !sheet.IsHidden);
        if (candidates.Count == 0)
        {
            throw new UnreadableFileException(
                $"There is no sheet {Faults.Quote(Name ?? schema.Name)}, only {Describe(sheets)}. Choose one with ?{Option}Name.");
        }

        var headers = candidates.ConvertAll(sheet => Header.Find(sheet, schema, map));
        var fitting = headers.Where(header => header is { IsComplete: true }).Select(header => header!.Sheet).ToList();
        return fitting.Count <= 1
            ? Header.Best(headers)
            : throw new UnreadableFileException($"Each of {Describe(fitting)} has the columns. Choose one with ?{Option}Name.");
    }
}
