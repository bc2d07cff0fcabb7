using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

/// <summary>
/// An apostrophe before an id that a spreadsheet would run as a formula, or turn into a number or a date, or that an import
/// would take for the label of a total. An id that already looks guarded gets another, so taking one off always gives the id back.
/// </summary>
internal static partial class TextGuard
{
    /// <summary>An import reads it as a plain space, unless the id is guarded.</summary>
    public const char NoBreakSpace = '\u00A0';

    public static string Apply(string id) => IsAtRisk(id) ? $"'{id}" : id;

    public static bool IsOn(string cell) => cell.StartsWith('\'') && IsAtRisk(cell);

    private static bool IsAtRisk(string text)
    {
        var bare = text.TrimStart('\'');
        return (Risky().IsMatch(bare) && !Unchanged().IsMatch(bare)) || TotalsLabel.IsIn(bare);
    }

    [GeneratedRegex(
        """
        ^( [-=+@＝＋－＠\uFEFF]
         | .* \u00A0
         | [($€£¥.,]* \d [-\d.,/:%e+)\x20年月日]* ([ap]m)? $
         | (\d+[-/\x20]?)? (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec) (uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?
           [-/,\x20\d]* $ (?<=\d.*)
         | (true|false) $
         | \#(n/a|.*[!?]) $ )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Risky();

    /// <summary>From 12 digits on, Excel shows and saves 1.23457E+11.</summary>
    [GeneratedRegex("^(0|[1-9][0-9]{0,10})$")]
    private static partial Regex Unchanged();
}
