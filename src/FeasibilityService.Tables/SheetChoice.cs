using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;
using FeasibilityService.Tables.Xlsx;

namespace FeasibilityService.Tables;

/// <summary>Which sheet of a workbook holds a table: the one asked for, one with a usual name, or the only one with the columns.</summary>
/// <param name="Name">The sheet that the request names, if it does.</param>
/// <param name="Option">How to name one, for messages.</param>
public sealed record SheetChoice(string? Name, string Option)
{
    /// <summary>The other tables that the workbook may hold. A sheet that is named as one of them is not tried for its columns.</summary>
    public IReadOnlyList<TableKind> Others { get; init; } = [];

    internal static string Describe(IReadOnlyCollection<Sheet> sheets) =>
        $"the sheet{(sheets.Count == 1 ? string.Empty : "s")} {Prose.List(sheets.Select(sheet => Prose.Quote(sheet.Name!)))}";

    /// <summary>The sheets that have the name asked for or, if none was, the best of the usual names for this table.</summary>
    internal List<XlsxSheet> Named(List<XlsxSheet> sheets, TableKind kind)
    {
        if (Name is null)
            return [.. sheets.Where(sheet => kind.SheetNames.Has(sheet.Name)).OrderBy(sheet => kind.SheetNames.RankOf(Typing.Key(sheet.Name)))];

        var exact = sheets.FindAll(sheet => sheet.Name.Trim().Equals(Name, StringComparison.OrdinalIgnoreCase));
        return exact.Count > 0 ? exact : sheets.FindAll(sheet => Typing.Key(sheet.Name) == Typing.Key(Name));
    }

    /// <exception cref="TableException">No sheet fits, or several do.</exception>
    internal Header? HeaderIn(List<XlsxSheet> sheets, TableKind kind, Func<Sheet, Header?> find)
    {
        var named = Named(sheets, kind).ConvertAll(sheet => find(sheet));
        if (named.Find(header => header is { IsComplete: true }) is { } first)
            return first;

        var visible = sheets.FindAll(sheet => Name is null && !sheet.IsHidden);
        var unnamed = visible.FindAll(sheet => !Others.Any(other => other != kind && other.SheetNames.Has(sheet.Name)));
        var headers = unnamed.ConvertAll(sheet => find(sheet));
        var fitting = headers.FindAll(header => header is { IsComplete: true });
        if (fitting.Count > 1)
        {
            throw new TableException(
                $"Each of {Describe(fitting.ConvertAll(header => header!.Sheet))} has the columns. Choose one with ?{Option}Name.");
        }

        if (fitting.Count == 1 || named.Count > 0)
            return Header.Best(fitting.Count == 1 ? fitting : named);
        if (Others.Count == 0 && headers.Count > 0)
            return Header.Best(headers);
        throw new TableException(
            $"There is no sheet {Prose.Quote(Name ?? kind.Name)}, only {Describe(sheets)}. Choose one with ?{Option}Name.");
    }
}
