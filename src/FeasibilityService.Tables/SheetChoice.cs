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
    /// <summary>The other tables that the workbook may hold. A sheet that seems to be one of them is the last choice.</summary>
    public IReadOnlyList<TableKind> Others { get; init; } = [];

    internal string Remedy => $"Choose a sheet with ?{Option}Name.";

    internal static string Describe(IReadOnlyCollection<Sheet> sheets) =>
        $"the sheet{(sheets.Count == 1 ? string.Empty : "s")} {Prose.List(sheets.Select(sheet => Prose.Quote(sheet.Name!)))}";

    /// <summary>The sheets that have the name asked for or, if none was, the best of the usual names for this table.</summary>
    internal List<XlsxSheet> Named(List<XlsxSheet> sheets, TableKind kind)
    {
        if (Name is null)
        {
            var usual = sheets.Where(sheet => kind.SheetNames.Has(sheet.Name));
            return [.. usual.OrderBy(sheet => kind.SheetNames.RankOf(Typing.Key(sheet.Name)))];
        }

        var exact = sheets.FindAll(sheet => sheet.Name.Trim().Equals(Name, StringComparison.OrdinalIgnoreCase));
        return exact.Count > 0 ? exact : sheets.FindAll(sheet => Typing.Key(sheet.Name) == Typing.Key(Name));
    }

    /// <exception cref="TableException">No sheet fits, or several do.</exception>
    internal Header? HeaderIn(List<XlsxSheet> sheets, TableKind kind, Func<Sheet, TableKind, Header?> find)
    {
        var named = Named(sheets, kind).ConvertAll(sheet => find(sheet, kind));
        if (named.Find(header => header is { IsComplete: true }) is { } first)
            return first;

        var headers = sheets.Where(sheet => Name is null && !sheet.IsHidden).Select(sheet => find(sheet, kind)).OfType<Header>().ToList();
        var fitting = headers.FindAll(header => header.IsComplete && (named.Count == 0 || !IsAnother(header, find)));

        // Of several, a plain table wins over a grid, which fits more readily.
        if (fitting.Count > 1)
            fitting = [.. fitting.GroupBy(header => (IsAnother(header, find), header.IsGrid)).MinBy(equals => equals.Key)!];
        if (fitting.Count > 1)
            throw new TableException($"Each of {Describe(fitting.ConvertAll(header => header.Sheet))} has the columns.");
        if (fitting.Count == 1 || named.Count > 0)
            return fitting.Count == 1 ? fitting[0] : Header.Best(named);
        if (Name is null && sheets.Count == 1)
            return find(sheets[0], kind);
        return Header.Best(headers.Where(header => !IsAnother(header, find)))
            ?? throw new TableException($"There is no sheet {Prose.Quote(Name ?? kind.Name)}.");
    }

    /// <summary>Whether the sheet is named as another table, or has more of another's columns.</summary>
    internal bool IsAnother(Header header, Func<Sheet, TableKind, Header?> find) => Others
        .Where(other => other.Name != header.Kind.Name)
        .Any(other => other.SheetNames.Has(header.Sheet.Name!)
            || (find(header.Sheet, other) is { IsComplete: true } rival && rival.Claims.Granted.Count > header.Claims.Granted.Count));
}
