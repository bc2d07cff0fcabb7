using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>What the reader knows about the files beforehand. What is null is left to be inferred.</summary>
public sealed record Conventions(DateOrder? DateOrder = null, DecimalMark? DecimalMark = null)
{
    /// <summary>A day in the middle of those that the files are about. It gives its year to a date that has none.</summary>
    public DateOnly? Near { get; init; }

    /// <summary>Tells the ids that the table is likely to hold.</summary>
    public Predicate<string> IsKnownId { get; init; } = _ => false;

    /// <summary>The known id that a heading stands for, although it may be typed in another case or spacing.</summary>
    public Func<string, string?> IdLike { get; init; } = _ => null;
}

/// <summary>What a column knows of its table. Its values are counted by record, from 0.</summary>
public sealed record ColumnSite(string Table, Sheet Sheet, string Member, string Heading, Conventions Conventions, Findings Findings)
{
    public required Func<int, TablePlace> PlaceOf { get; init; }

    /// <summary>Whether its values are the headings of a grid.</summary>
    public bool IsAcross { get; init; }

    /// <summary>What messages call it.</summary>
    public string Name => IsAcross ? "the header" : Prose.Quote(Heading);

    public void Note(string sentence) => Findings.Note($"{Table}: {sentence}");

    public void Note(RowTally rows, string sentence)
    {
        if (rows.Count > 0)
            Note($"in {rows}, {sentence}");
    }

    public void Warn(Doubt doubt, string sentence) => Findings.Warn(doubt, $"{Table}: {sentence}");
}
