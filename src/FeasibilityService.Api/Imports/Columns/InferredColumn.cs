using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports.Tables;

namespace FeasibilityService.Api.Imports.Columns;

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
    private bool _conventionMatters;

    /// <summary>The convention, if only one is left.</summary>
    public TConvention? Convention => _possible is [var only] ? only : null;

    /// <summary>What a cell should be, to follow "is not".</summary>
    protected abstract string Expectation { get; }

    public override void Finish()
    {
        base.Finish();
        var open = _waiting.FindAll(cell => !Agree(_possible, cell.Text, out _));
        if (open.Count == 0)
        {
            if (_conventionMatters && Convention is { } convention)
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
        var fitting = text.Length > LongestValue ? [] : Array.FindAll(All, convention => Parse(text, convention) is not null);
        if (fitting.Length == 0)
            return Refuse(row, $"{Faults.Quote(text)} is not {Expectation}.");

        var left = Array.FindAll(_possible, fitting.Contains);
        if (left.Length == 0)
        {
            var expected = Prose.List(_possible.Select(Describe), "or");
            return Refuse(row, $"{Faults.Quote(text)} does not go with {expected}, which {Evidence()}. Write the whole column in one way.");
        }

        if (left.Length < _possible.Length)
            (_possible, _witness) = (left, (row, text));
        _conventionMatters = _conventionMatters || !Agree(All, text, out _);
        if (!Agree(_possible, text, out var value))
            _waiting.Add((Values.Count, text));
        return value;
    }

    private static string OptionValue(TConvention convention) => convention.ToString().ToLowerInvariant();

    private bool Agree(TConvention[] conventions, string text, out T? value)
    {
        value = Parse(text, conventions[0]);
        for (var i = 1; i < conventions.Length; i++)
        {
            if (!Nullable.Equals(value, Parse(text, conventions[i])))
                return false;
        }

        return true;
    }

    private string Evidence() =>
        _witness is var (row, text) ? $"{Faults.Quote(text)} in row {row} shows" : $"?{option}={OptionValue(_possible[0])} says";

    private void ReportAmbiguity(int record, string text)
    {
        var readings = _possible.Select(convention => $"{Show(Parse(text, convention)!.Value)} (?{option}={OptionValue(convention)})");
        Refuse(
            Site.Table.RowOf(record),
            $"{Faults.Quote(text)} is ambiguous, and no other cell of the column settles it. Say whether it is {Prose.List(readings, "or")}.");
    }
}
