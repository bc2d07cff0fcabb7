using System.Text;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;
using FeasibilityService.Tables.Xlsx;

namespace FeasibilityService.Tables.Tests;

/// <summary>Reads a table of loans, which has nothing to do with factories.</summary>
internal sealed class Library
{
    public static readonly Field<string> Book = new("book", site => new TextColumn(site));
    public static readonly Field<string> Reader = new("reader", site => new TextColumn(site));
    public static readonly Field<decimal?> Copies = new("copies", site => new NumberColumn(site, Measure.Amount));
    public static readonly Field<DateSpan?> Lent = new("lent", site => new DateColumn(site));
    public static readonly Field<DateSpan?> Back = new("back", site => new DateColumn(site), "back in week");

    private static readonly TableKind Loans = new("loans", new Names("loans"), [Book, Reader, Copies, Lent, Back])
    {
        Required = [[Book]],
        Amount = Copies,
        Grid = new Grid(Back, Copies) { Down = Book, SkipsZero = true },
    };

    public Library(string text, string encoding = "utf-8")
        : this(Encodings(encoding).GetBytes(text))
    {
    }

    public Library(byte[] bytes)
    {
        var limit = new WorkbookLimit(1, "limit");
        var reading = new Reading(new ColumnMap(null, null, [Loans], Findings), Findings, limit, CancellationToken.None)
        {
            Conventions = new Conventions { Near = new DateOnly(2027, 1, 15) },
        };
        using var file = new TableFile(new FileBytes("loans", bytes), Findings, limit);
        Table = file.Read(Loans, new SheetChoice(null, "sheet="), new RecordLimit(1000, "limit"), reading);
    }

    public Findings Findings { get; } = new();

    public Table Table { get; }

    /// <summary>Of a table without faults.</summary>
    public List<T> Values<T>(Field<T> field)
    {
        Assert.Empty(Findings.Faults);
        return [.. Table.Values(field)];
    }

    public string Spans(Field<DateSpan?> field) => string.Join(' ', Values(field).Select(span => span.Value.First == span.Value.Last
        ? $"{span.Value.First:O}"
        : $"{span.Value.First:O}..{span.Value.Last:O}"));

    private static Encoding Encodings(string name) => Csv.Encodings.Named(name);
}
