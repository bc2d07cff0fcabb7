using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>
/// A column that is written in one of several conventions, such as day first or month first. Each cell rules out the conventions
/// in which it makes no sense. A cell on which the others disagree waits for the end of the column, and is a fault if they still do.
/// </summary>
internal abstract class InferredColumn<T, TConvention>(ColumnSite site, string option, TConvention? given) : Column<T?>(site)
    where T : struct
    where TConvention : struct, Enum
{
    private const int LongestValue = 100;
    private static readonly TConvention[] All = Enum.GetValues<TConvention>();

    private readonly List<(int Record, string Text)> _waiting = [];
    private TConvention[] _possible = given is { } only ? [only] : All;
    private (int Row, string Text)? _witness;

    /// <summary>The convention, if only one is left.</summary>
    public TConvention? Convention => _possible is [var only] ? only : null;

    /// <summary>Whether some cell would read differently, or not at all, in another convention.</summary>
    protected bool ConventionMatters { get; private set; }

    /// <summary>What a cell should be, to follow "is not".</summary>
    protected abstract string Expectation { get; }

    public override void Finish()
    {
        base.Finish();
        var open = _waiting.FindAll(cell => !Agree(ReadingsOf(cell.Text), _possible));
        if (open.Count == 0)
        {
            if (ConventionMatters && Convention is { } convention)
                Site.Table.Note($"{Site.Name} has {Describe(convention)}, as {Evidence()}.");
        }
        else if (Presume(open.Select(cell => cell.Text)) is var (presumed, reason) && _possible.Contains(presumed))
        {
            _possible = [presumed];
            Site.Table.Note($"{Site.Name} was taken to have {Describe(presumed)}, because {reason}; ?{option}= changes that.");
        }
        else
        {
            ReportAmbiguity(open[0].Record, open[0].Text);
        }

        foreach (var (record, text) in _waiting)
            Values[record] = Parse(text, _possible[0]);
    }

    protected abstract T? Parse(string text, TConvention convention);

    protected abstract string Describe(TConvention convention);

    protected abstract string Show(T value);

    /// <summary>The convention that custom leaves no real doubt about, for these cells that the column itself does not settle.</summary>
    protected abstract (TConvention Convention, string Reason)? Presume(IEnumerable<string> open);

    protected T? Infer(string text, int row)
    {
        var readings = ReadingsOf(text);
        if (!Array.Exists(readings, reading => reading is not null))
            return Refuse(row, $"{Faults.Quote(text)} is not {Expectation}.");

        var left = Array.FindAll(_possible, convention => In(readings, convention) is not null);
        if (left.Length == 0)
        {
            var expected = Prose.List(_possible.Select(Describe), "or");
            return Refuse(row, $"{Faults.Quote(text)} does not go with {expected}, which {Evidence()}. Write the column in one way.");
        }

        if (left.Length < _possible.Length)
            (_possible, _witness) = (left, (row, text));
        ConventionMatters |= !Agree(readings, All);
        if (!Agree(readings, _possible))
            _waiting.Add((Values.Count, text));
        return In(readings, _possible[0]);
    }

    private static string OptionValue(TConvention convention) => convention.ToString().ToLowerInvariant();

    private static T? In(T?[] readings, TConvention convention) => readings[Array.IndexOf(All, convention)];

    private static bool Agree(T?[] readings, TConvention[] conventions) =>
        Array.TrueForAll(conventions, convention => Nullable.Equals(In(readings, convention), In(readings, conventions[0])));

    private T?[] ReadingsOf(string text) =>
        Array.ConvertAll(All, convention => text.Length > LongestValue ? null : Parse(text, convention));

    private string Evidence() =>
        _witness is var (row, text) ? $"{Faults.Quote(text)} in row {row} shows" : $"?{option}={OptionValue(_possible[0])} says";

    private void ReportAmbiguity(int record, string text)
    {
        var choices = _possible.Select(convention => $"{Show(Parse(text, convention)!.Value)} (?{option}={OptionValue(convention)})");
        Refuse(
            Site.Table.RowOf(record),
            $"{Faults.Quote(text)} is ambiguous, and no other cell of the column settles it. Choose {Prose.List(choices, "or")}.");
        IsInDoubt = true;
    }
}
