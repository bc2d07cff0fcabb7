using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables;

/// <summary>How one column was read. <paramref name="Field"/> is null if it was not.</summary>
public sealed record ColumnReport(int Column, string Heading, Field? Field, Content Content, IReadOnlyList<string> Samples)
{
    public bool IsInGrid { get; init; }

    public Unit Unit { get; init; }

    /// <summary>From its first date to its last, if it was read as dates or is headed by one.</summary>
    public DateSpan? Dates { get; init; }

    public string? Warning { get; init; }

    /// <summary>As <see cref="Columns.Column.Needs"/>.</summary>
    public string? Needs { get; init; }
}

/// <summary>How a table was read, as far as it was.</summary>
public sealed class TableReport(TableKind kind)
{
    private const int MaxColumns = 2000;
    private const int MaxSamples = 3;

    public TableKind Kind => kind;

    /// <summary>The names of all sheets, if the file is a workbook.</summary>
    public IReadOnlyList<string>? Sheets { get; internal set; }

    public string? Sheet => Header?.Sheet.Name;

    public int? HeaderRow => Header?.Number;

    /// <summary>Null unless the rows were read to their end.</summary>
    public int? RowCount { get; internal set; }

    public IEnumerable<Field> Missing => Header?.Missing ?? kind.Required.Select(group => group[0]);

    internal Header? Header { get; set; }

    internal Table? Table { get; set; }

    /// <summary>Asked for last, since it has the warnings that the table's reader has given by then.</summary>
    public List<ColumnReport> Columns()
    {
        if (Header is null)
            return [];

        var dates = DatesByColumn();
        var unread = (Table?.Unread ?? []).ToDictionary(column => column.Heading.Column);
        var headings = Header.Headings.UnionBy(unread.Values.Select(column => column.Heading), heading => heading.Column);
        return [.. headings.OrderBy(heading => heading.Column).Take(MaxColumns).Select(heading =>
        {
            var profile = unread.GetValueOrDefault(heading.Column)?.Profile ?? heading.Sample;
            return Describe(heading, profile) with { Dates = dates.TryGetValue(heading.Column, out var span) ? span : null };
        })];
    }

    private ColumnReport Describe(Heading heading, Profile profile)
    {
        var isInGrid = Header!.Claims.Across.Contains(heading);
        var field = isInGrid ? kind.Grid!.Value : Header.Claims.Granted.Find(claim => claim.Heading == heading)?.Field;
        var slot = field is null ? null : Table?.Slots.Find(slot => slot.HeadingOf(field) == heading);
        List<string> samples = [.. profile.Values.Take(MaxSamples).Select(Prose.Shorten)];
        return new ColumnReport(heading.Column, Prose.Shorten(heading.Text), field, profile.Content, samples)
        {
            IsInGrid = isInGrid,
            Unit = field is { HasUnit: true } && slot is not null ? Table!.UnitOf(field, slot) : default,
            Warning = Table?.Warnings.GetValueOrDefault(heading.Column),
            Needs = NeedOf(field) ?? NeedOf(isInGrid ? kind.Grid!.Across : null),
        };
    }

    private string? NeedOf(Field? field) => field is null ? null : Table?.ColumnOf(field)?.Needs;

    private Dictionary<int, DateSpan> DatesByColumn()
    {
        var spans = new Dictionary<int, DateSpan>();
        foreach (var field in Table?.Columns.Keys.OfType<Field<DateSpan?>>().Where(field => NeedOf(field) is null) ?? [])
        {
            for (var record = 0; record < Table!.Count && RowCount is not null; record++)
            {
                if (Table.Get(field, record) is not { } span)
                    continue;
                var column = Table.HeadingOf(field, record)!.Column;
                var (first, last) = spans.GetValueOrDefault(column, span);
                spans[column] = new DateSpan(first < span.First ? first : span.First, last > span.Last ? last : span.Last);
            }
        }

        return spans;
    }
}
