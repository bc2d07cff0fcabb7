using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Checks;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Csv;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;
using FeasibilityService.Tables.Xlsx;

namespace FeasibilityService.Api.Imports;

/// <summary>How to read files. Each is needed only when the files leave it open, and the 400 then names it.</summary>
internal abstract class ReadingOptions
{
    /// <summary>
    /// What columns mean, as `product:Item No,quantity:Open Qty`. `due:@C` is column C, and `routings.machine:Plant` is for one file.
    /// `ignore:Colour` leaves a column unread without a warning, and `due:` alone leaves that member out.
    /// </summary>
    public string? Columns { get; set; }

    /// <summary>How to read a date such as 01/02/2027.</summary>
    public DateOrder? DateOrder { get; set; }

    /// <summary>The decimal mark, which settles a number such as 1,200.</summary>
    public DecimalMark? Decimal { get; set; }

    /// <summary>The encoding of text files that have no byte-order mark, such as `windows-1252`, `shift_jis` or `gbk`.</summary>
    public string? Encoding { get; set; }

    /// <summary>Between the cells of text files: `comma`, `semicolon`, `tab` or `pipe`.</summary>
    public string? Separator { get; set; }

    /// <summary>Units that the headings do not state, as `capacity:hours/day,loadPerUnit:minutes`. `pieces/hour` is a rate.</summary>
    [ListedLast]
    public string? Units { get; set; }

    /// <exception cref="FailureException">If an option is not sound.</exception>
    public Reading ToReading(TableKind[] kinds, Faults faults, WorkbookLimit limit, CancellationToken cancellation)
    {
        var findings = new Findings();
        var reading = new Reading(new ColumnMap(Columns, Units, kinds, findings), findings, limit, cancellation)
        {
            Conventions = new Conventions(DateOrder, Decimal),
            Encoding = Encoding is null ? null : Encodings.Named(Encoding),
            Separator = Separator is null ? null : Separators.Parse(Separator),
        };
        foreach (var (place, message) in findings.Faults)
            faults.Add(place.Table, message);
        if (Encoding is not null && reading.Encoding is null)
            faults.Add("encoding", $"{Faults.Quote(Encoding)} is not a known encoding, such as utf-8, utf-16, shift_jis or gbk.");
        if (Separator is not null && reading.Separator is null)
            faults.Add("separator", $"{Faults.Quote(Separator)} is not {Prose.List(Separators.All.Select(Separators.NameOf), "or")}.");
        faults.ThrowIfAny();
        return reading;
    }
}

/// <summary>Whether to store an imported factory.</summary>
internal sealed class DryRunOption : IDryRunOption
{
    /// <summary>Answer with the summary that it would have, and store nothing. Default false.</summary>
    public bool? DryRun { get; set; }
}

/// <summary>How to read a factory's files.</summary>
internal sealed class FactoryFileOptions : ReadingOptions
{
    /// <summary>Sheets that are not named as their tables, as `machines:Plants,routings:Products per plant`.</summary>
    public string? Sheets { get; set; }

    /// <summary>Makes any warning a 400, so that nothing is stored that may have been misread. Default false.</summary>
    [ListedLast]
    public bool? Strict { get; set; }
}

/// <summary>How to read files for a preview.</summary>
internal sealed class PreviewOptions : ReadingOptions
{
    /// <summary>Sheets that are not named as their tables, as `machines:Plants,orders:Week 12`.</summary>
    public string? Sheets { get; set; }
}

/// <summary>How to read a file of orders.</summary>
internal sealed class OrderFileOptions : ReadingOptions
{
    /// <summary>The sheet of a workbook. By default the one called `orders`, or the only one with the required columns.</summary>
    public string? Sheet { get; set; }

    /// <summary>Makes any warning a 400, so that nothing is stored that may have been misread. Default false.</summary>
    [ListedLast]
    public bool? Strict { get; set; }
}

/// <summary>The options of a check, for orders that come as a file.</summary>
internal sealed class CheckOptions
{
    /// <summary>A stored factory.</summary>
    [Required]
    public string? FactoryId { get; set; }

    /// <summary>Use reserve machines and routings. Default false.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date, written as 2027-01-31.</summary>
    public string? AsOf { get; set; }

    /// <summary>`exact` (the default), or `average`: an operation takes the mean rate of its machines.</summary>
    public Rates? Rates { get; set; }

    /// <summary>False asks for yes or no alone, which is quicker. Default true.</summary>
    public bool? Explain { get; set; }

    /// <summary>The request without its orders.</summary>
    public CheckRequest ToRequest(Faults faults)
    {
        // Parsed here, because MVC would take 01/02/2027 for January.
        var asOf = faults.ReadDate(AsOf, "asOf");
        var factoryId = Ids.Normalise(FactoryId ?? throw faults.Fatal("factoryId", "factoryId is required in the query."));
        return new CheckRequest { FactoryId = factoryId, UseReserve = UseReserve, AsOf = asOf, Rates = Rates, Explain = Explain };
    }
}
