using System.Text.RegularExpressions;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>The cell above a column, taken apart: 'Alt. run time (min)' is a run time, in minutes, of the alternative.</summary>
public sealed partial class Heading
{
    private readonly Lazy<Profile> _sample;

    internal Heading(Cell cell, Func<Profile> sample)
    {
        Cell = cell;
        _sample = new Lazy<Profile>(sample, isThreadSafe: false);
        Words = Typing.Words(cell.Text);
        Keys = KeysOf(Words);

        var (unit, rest) = UnitText.Split(ChildTable().Replace(Words, string.Empty));
        Unit = unit;
        var name = Bracketed().Replace(rest, string.Empty);
        BareKey = Typing.Key(name);
        PlainKey = Typing.Key(VariantMark().Replace(name, string.Empty));
        Variant = string.Concat(VariantMark().Matches(name).Select(mark => mark.Groups["alt"].Success ? "alt" : mark.Groups["n"].Value));
    }

    public int Column => Cell.Column;

    /// <summary>Empty for a column that has no heading.</summary>
    public string Text => Cell.Text;

    /// <summary>As <see cref="Typing.Words"/> gives them.</summary>
    public string Words { get; }

    public Unit Unit { get; }

    /// <summary>Whether it is a day, a week or a month.</summary>
    public bool IsDate => Profile.IsSpan(Typing.Narrow(Text));

    /// <summary>What the first rows below it hold.</summary>
    public Profile Sample => _sample.Value;

    internal Cell Cell { get; }

    /// <summary>
    /// The keys that it may be known by: as it is; without a unit or a child table in brackets, as in ERPNext's
    /// 'Workstation (Operations)'; and without the child table in Odoo's 'Operations/Work Center'.
    /// </summary>
    internal string[] Keys { get; }

    /// <summary>Without its unit, wherever that stands.</summary>
    internal string BareKey { get; }

    /// <summary>Without its variant either.</summary>
    internal string PlainKey { get; }

    /// <summary>Which of a repeated group of columns it belongs to: '2' for 'Machine 2', 'alt' for 'Alternative machine'.</summary>
    internal string Variant { get; }

    internal string Unbracketed => Bracketed().Replace(Text, string.Empty).Trim();

    /// <summary>For a message.</summary>
    public override string ToString() => Text.Length > 0 ? Prose.Quote(Text) : $"column {Cell.LetterOf(Column)} (no heading)";

    internal static string[] KeysOf(string words)
    {
        var unbracketed = Bracketed().Replace(words, string.Empty);
        return [Typing.Key(words), Typing.Key(unbracketed), Typing.Key(ChildTable().Replace(unbracketed, string.Empty))];
    }

    [GeneratedRegex(@"[(\[（【][^)\]）】]{0,100}[)\]）】]")]
    private static partial Regex Bracketed();

    [GeneratedRegex("^(operations?|operation ids|order lines?) ?/(?! ?(h|min|hour)$)")]
    private static partial Regex ChildTable();

    [GeneratedRegex(
        @"(?<alt>\balternativ[eao]?s?\b|\balternativ|\b(alt|altern|alternate|alterna|backup|secondary|second|fallback|substitute|other)\b"
        + @"|\b(ausweich|ersatz|zweit)|\bde (remplacement|secours|substitution|respaldo)\b|\bsecondaire\b|\bsecundari[ao]\b|代替|替代|备用|备选)"
        + @"|\b(primary|main|preferred|default|principale?)\b|\b(haupt|stamm)|^主|首选"
        + @"|第?(?<n>[0-9]{1,2})(st|nd|rd|th)?(?![0-9])|\bchoice\b|候補",
        RegexOptions.ExplicitCapture)]
    private static partial Regex VariantMark();
}
