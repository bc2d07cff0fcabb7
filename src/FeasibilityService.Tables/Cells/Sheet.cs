namespace FeasibilityService.Tables.Cells;

/// <summary>A grid of cells, from a text file or a workbook. It is streamed, and can be gone through more than once.</summary>
public abstract class Sheet
{
    /// <summary>As in Excel.</summary>
    protected const int MaxColumns = 16_384;

    /// <summary>Day 0 of Excel's date numbers, for every date from March 1900 on.</summary>
    protected static readonly DateOnly Epoch1900 = new(1899, 12, 30);

    /// <summary>The name on its tab, in a workbook.</summary>
    public virtual string? Name => null;

    /// <summary>How it is read, to follow "rows of".</summary>
    public abstract string Format { get; }

    public virtual bool IsCommaSeparated => false;

    public virtual DateOnly Epoch => Epoch1900;

    /// <summary>The rows that are not empty. Each is valid until the next is read.</summary>
    /// <exception cref="TableException">The file is damaged, or past a limit.</exception>
    public abstract IEnumerable<Row> Rows();

    /// <summary>Why this text of one of its cells may not be what its author wrote, or null.</summary>
    public virtual string? DoubtAbout(string text) => null;

    /// <summary>What was guessed about the whole sheet, and how else it could be read, or null.</summary>
    public virtual string? Guess => null;
}

/// <summary>The cells that are not empty, from left to right. <paramref name="Number"/> is the one that Excel shows.</summary>
public sealed record Row(int Number, List<Cell> Cells)
{
    /// <summary>In a text file, how many fields it has, the empty ones included.</summary>
    public int? Width { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>Why the row could not be split into cells. Nothing after it can be trusted either.</summary>
    public string? Fault { get; init; }

    /// <summary>The merged ranges that reach into this row.</summary>
    public IReadOnlyList<Merge> Merges { get; init; } = [];

    /// <summary>A copy that stays valid while further rows are read.</summary>
    public Row Kept() => this with { Cells = [.. Cells], Merges = [.. Merges] };

    public Cell? At(int column)
    {
        // A cell is at its column's index, or before it if some are empty.
        var index = Math.Min(column, Cells.Count - 1);
        while (index >= 0 && Cells[index].Column > column)
            index--;
        if (index >= 0 && Cells[index].Column == column)
            return Cells[index];

        for (var i = 0; i < Merges.Count; i++)
        {
            var (first, lastColumn, _) = Merges[i];
            if (column == first.Column)
                return first with { IsMerged = true };
            if (column > first.Column && column <= lastColumn)
                return new Cell(column, "The cell is merged with the one to its left. Unmerge them.", CellKind.Unusable);
        }

        return null;
    }
}

/// <summary>A merged range: the cell at its top left, which has the value, and how far it reaches.</summary>
public readonly record struct Merge(Cell First, int LastColumn, int LastRow);

/// <summary>What a workbook says that a cell is. In a text file, every cell is text.</summary>
public enum CellKind
{
    Text,

    /// <summary>Written with a decimal point, whatever the author's locale.</summary>
    Number,

    /// <summary>A number shown as a percentage: 0.8 for 80%.</summary>
    Percent,

    /// <summary>Written as 2027-01-31.</summary>
    Date,

    /// <summary>An error or the like. Its text is the fault to report, should its column be needed.</summary>
    Unusable,
}

/// <summary>Trimmed text that is not empty. Columns count from 0.</summary>
public readonly record struct Cell(int Column, string Text, CellKind Kind = CellKind.Text)
{
    /// <summary>
    /// A number as its format shows it, where that adds to its digits: 007, or P-12. A date shown without its day: 2027-01.
    /// </summary>
    public string? Shown { get; init; }

    /// <summary>Whether the value comes from a row above, with which the cell is merged.</summary>
    public bool IsMerged { get; init; }

    public static string LetterOf(int column) => (column < 26 ? string.Empty : LetterOf((column / 26) - 1)) + (char)('A' + (column % 26));
}
