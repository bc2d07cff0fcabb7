using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Cells;

/// <summary>A table, one of its rows, or one cell. Rows are numbered as Excel shows them, and columns from 0.</summary>
public readonly record struct TablePlace(string Table, int? Row = null, int? Column = null, string? Heading = null)
{
    public override string ToString()
    {
        var row = Row is null ? null : $", row {Row}";
        var column = Column is { } number ? $", column {Cell.LetterOf(number)}" : null;
        var heading = string.IsNullOrEmpty(Heading) ? null : $" ({Prose.Shorten(Heading)})";
        return Table + row + column + heading;
    }
}

public readonly record struct TableFault(TablePlace Place, string Message);

/// <summary>Why a file that could be read may not mean what was read.</summary>
public readonly record struct Doubt(string Code)
{
    public static Doubt UnreadColumn { get; } = new("unread-column");

    public static Doubt AssumedValue { get; } = new("assumed-value");

    public static Doubt UnitUnclear { get; } = new("unit-unclear");
}

/// <summary>The message names the table, and says what follows.</summary>
public readonly record struct TableWarning(Doubt Doubt, string Message);

/// <summary>What there is to tell about some files: faults, which rule them out; warnings, which may; and notes, which do not.</summary>
public sealed class Findings
{
    private const int MaxOfEach = 100;

    private readonly List<TableFault> _faults = [];
    private readonly List<TableWarning> _warnings = [];
    private readonly List<string> _notes = [];

    public IReadOnlyList<TableFault> Faults => _faults;

    public IReadOnlyList<TableWarning> Warnings => _warnings;

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Whether further faults are dropped, so that there is no point in describing them.</summary>
    public bool IsFull => _faults.Count == MaxOfEach;

    public void Refuse(TablePlace place, string message) => AddOnce(_faults, new TableFault(place, message));

    public bool HasFaultAt(TablePlace place) => _faults.Exists(fault => fault.Place == place);

    /// <summary>For a fault of a whole file, or of an option.</summary>
    public void Refuse(string name, string message) => Refuse(new TablePlace(name), message);

    public void Warn(Doubt doubt, string message) => AddOnce(_warnings, new TableWarning(doubt, message));

    public void Note(string sentence) => AddOnce(_notes, sentence);

    private static void AddOnce<T>(List<T> list, T item)
    {
        if (list.Count < MaxOfEach && !list.Contains(item))
            list.Add(item);
    }
}
