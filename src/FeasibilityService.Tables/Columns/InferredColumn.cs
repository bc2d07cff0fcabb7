using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Columns;

/// <summary>
/// A column that is written in one of several conventions, such as day first or month first. Each cell rules out the conventions
/// in which it makes no sense. A cell on which the others disagree waits for the end of the table, and is a fault if they still do.
/// </summary>
public abstract class InferredColumn<T, TConvention>(ColumnSite site, string option, TConvention? given) : Column<T?>(site)
    where T : struct
    where TConvention : struct, Enum
{
    private const int MaxLength = 100;
    private static readonly TConvention[] All = Enum.GetValues<TConvention>();

    private readonly List<(int Record, string Text)> _waiting = [];
    private (int Row, string Text)? _witness;

    /// <summary>The conventions that its own cells have not ruled out.</summary>
    internal TConvention[] Possible { get; private set; } = given is { } only ? [only] : All;

    /// <summary>Whether some cell would read differently, or not at all, in another convention.</summary>
    protected bool ConventionMatters { get; private set; }

    /// <summary>What a cell should be, to follow "is not".</summary>
    protected abstract string Expectation { get; }

    internal override void Finish(Neighbours neighbours)
    {
        base.Finish(neighbours);
        var convention = Possible[0];
        var open = _waiting.FindAll(cell => !Agree(ReadingsOf(cell.Text), Possible));
        if (open.Count == 0)
        {
            if (ConventionMatters && Possible.Length == 1)
                Site.Note($"{Site.Name} has {Describe(convention)}, as {Evidence()}.");
        }
        else if (Presume(open.Select(cell => cell.Text), neighbours) is var (presumed, reason) && Possible.Contains(presumed))
        {
            convention = presumed;
            Site.Note($"{Site.Name} was taken to have {Describe(presumed)}, because {reason}; ?{option}= changes that.");
        }
        else
        {
            ReportAmbiguity(open[0].Record, open[0].Text);
        }

        foreach (var (record, text) in _waiting)
            Values[record] = Parse(text, convention);
    }

    /// <summary>The convention that the table or custom leaves no real doubt about, for these cells that the column leaves open.</summary>
    internal abstract (TConvention Convention, string Reason)? Presume(IEnumerable<string> open, Neighbours neighbours);

    protected abstract T? Parse(string text, TConvention convention);

    protected abstract string Describe(TConvention convention);

    protected abstract string Show(T value);

    protected T? Infer(string text, int row)
    {
        var readings = ReadingsOf(text);
        if (!Array.Exists(readings, reading => reading is not null))
            return Refuse($"{Prose.Quote(text)} is not {Expectation}.");

        var left = Array.FindAll(Possible, convention => In(readings, convention) is not null);
        if (left.Length == 0)
        {
            var expected = Prose.List(Possible.Select(Describe), "or");
            return Refuse($"{Prose.Quote(text)} does not go with {expected}, which {Evidence()}. Write the column in one way.");
        }

        if (left.Length < Possible.Length)
        {
            Possible = left;
            _witness = (row, text);
        }

        ConventionMatters |= !Agree(readings, All);
        if (!Agree(readings, Possible))
            _waiting.Add((Values.Count, text));
        return In(readings, Possible[0]);
    }

    private static string OptionValue(TConvention convention) => convention.ToString().ToLowerInvariant();

    private static T? In(T?[] readings, TConvention convention) => readings[Array.IndexOf(All, convention)];

    private static bool Agree(T?[] readings, TConvention[] conventions) =>
        Array.TrueForAll(conventions, convention => Nullable.Equals(In(readings, convention), In(readings, conventions[0])));

    private T?[] ReadingsOf(string text) => Array.ConvertAll(All, convention => text.Length > MaxLength ? null : Parse(text, convention));

    private string Evidence() =>
        _witness is var (row, text) ? $"{Prose.Quote(text)} in row {row} shows" : $"?{option}={OptionValue(Possible[0])} says";

    private void ReportAmbiguity(int record, string text)
    {
        var choices = Possible.Select(convention => $"{Show(Parse(text, convention)!.Value)} (?{option}={OptionValue(convention)})");
        Refuse($"{Prose.Quote(text)} is ambiguous, and no other cell settles it. Choose {Prose.List(choices, "or")}.", record);
        Needs = option;
    }
}
