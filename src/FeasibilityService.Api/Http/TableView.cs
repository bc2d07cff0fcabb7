using System.ComponentModel.DataAnnotations;

namespace FeasibilityService.Api.Http;

/// <summary>How one table of an import was read, as far as it was.</summary>
internal sealed record TableView
{
    /// <summary>`machines`, `routings`, `capacities`, `horizon` or `orders`.</summary>
    [Required]
    public required string Table { get; init; }

    /// <summary>The sheet that it was read from, in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>All sheets of that workbook.</summary>
    public IReadOnlyList<string>? Sheets { get; init; }

    /// <summary>The row with the headings, numbered as Excel shows it.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>How many rows of data it has. Absent if they could not be read to their end.</summary>
    public int? RowCount { get; init; }

    /// <summary>What a column of this table can mean, for the option `columns`.</summary>
    [Required]
    public required IReadOnlyList<string> Members { get; init; }

    /// <summary>The required members that no column gives.</summary>
    [Required]
    public required IReadOnlyList<string> Missing { get; init; }

    /// <summary>From left to right, up to 2,000.</summary>
    [Required]
    public required IReadOnlyList<ColumnView> Columns { get; init; }
}

/// <summary>How one column was read.</summary>
internal sealed record ColumnView
{
    /// <summary>As in Excel. In the option `columns`, `due:@C` reads column C as `due`.</summary>
    [Required]
    public required string Letter { get; init; }

    /// <summary>Empty if it has none.</summary>
    [Required(AllowEmptyStrings = true)]
    public required string Heading { get; init; }

    /// <summary>What its cells were read as. Absent if they were not read.</summary>
    public string? Member { get; init; }

    /// <summary>True if it is one of a grid's columns, whose heading is a date or a machine.</summary>
    public bool? InGrid { get; init; }

    /// <summary>The unit that its heading or the option `units` states, such as `minutes/piece`.</summary>
    public string? Unit { get; init; }

    /// <summary>What most of its cells look like: `text`, `number`, `date` or `empty`.</summary>
    [Required]
    public required string Content { get; init; }

    /// <summary>Its first different values, up to 3.</summary>
    [Required]
    public required IReadOnlyList<string> Samples { get; init; }

    /// <summary>Its earliest date, if it was read as dates or is headed by one.</summary>
    public DateOnly? FirstDate { get; init; }

    /// <summary>Its latest date.</summary>
    public DateOnly? LastDate { get; init; }

    /// <summary>The message of the warning that is about this column, if one is.</summary>
    public string? Warning { get; init; }

    /// <summary>The option without which it cannot be read: `dateOrder`, `decimal` or `encoding`.</summary>
    public string? Needs { get; init; }
}
