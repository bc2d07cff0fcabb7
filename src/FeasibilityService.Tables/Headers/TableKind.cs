using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>What one kind of table holds. Of two fields with equal claims to a column, the earlier gets it.</summary>
public sealed record TableKind(string Name, Names SheetNames, Field[] Fields)
{
    /// <summary>The header is the first row that names one field of each of these groups.</summary>
    public required Field[][] Required { get; init; }

    /// <summary>The field that holds known ids. Of the columns that could give it, the one with most of them does.</summary>
    public Field? KnownIds { get; init; }

    /// <summary>The field that a totals row adds up.</summary>
    public Field<decimal?>? Amount { get; init; }

    /// <summary>Fields that are read only under one of their sure names.</summary>
    public Field[] Unwanted { get; init; } = [];

    /// <summary>
    /// Fields that may come several times in a row, as 'Machine 1, Time 1, Machine 2, Time 2'. The first leads each group.
    /// </summary>
    public Field[] Repeated { get; init; } = [];

    public Grid? Grid { get; init; }
}

/// <summary>
/// A way to write the table with dates or known ids as headings. Each filled cell below them is a record, which has the heading as
/// <paramref name="Across"/>, the cell as <paramref name="Value"/>, and the rest of its row.
/// </summary>
public sealed record Grid(Field Across, Field Value)
{
    /// <summary>The field that the first column gives if it has no heading.</summary>
    public Field? Down { get; init; }

    /// <summary>Takes the cells that are marks, and all of them if the value has a column of its own.</summary>
    public Field? Mark { get; init; }

    /// <summary>Whether 0 or a dash is the same as an empty cell.</summary>
    public bool SkipsZero { get; init; }

    /// <summary>Whether a row without a filled cell is a record too.</summary>
    public bool KeepsEmptyRows { get; init; }
}

/// <summary>The most records that a table may have, and what the caller's users know that setting as.</summary>
public sealed record RecordLimit(int Max, string Setting)
{
    /// <summary>Holds in its place for a grid, where the cells are not what the limit is about.</summary>
    public RecordLimit? InGrid { get; init; }
}
