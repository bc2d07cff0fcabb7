using System.Globalization;
using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

/// <summary>The mark between a number's whole part and its decimals.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Numbers as people write them: 1,234.5, 1.234,5, 1 234,5, 1'234.5, 1.2E+03 and 80%.</summary>
internal static partial class NumberText
{
    /// <summary>With whichever mark makes it a number, for judging what a column holds.</summary>
    public static decimal? Guess(string text) => Parse(text, DecimalMark.Point) ?? Parse(text, DecimalMark.Comma);

    public static decimal? Parse(string text, DecimalMark mark)
    {
        var isPercent = text.EndsWith('%');
        var number = isPercent ? text[..^1].TrimEnd() : text;
        if (mark == DecimalMark.Comma)
            number = number.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');

        // The framework would take thousands separators anywhere, and so read 1,5 as 15.
        if (Grouped().IsMatch(number))
            number = string.Concat(number.Where(c => c is not (',' or ' ' or '\'')));
        if (!decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            return null;
        return isPercent ? value / 100 : value;
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<separator>[, '])[0-9]{3}(\k<separator>[0-9]{3})*(\.[0-9]*)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Grouped();
}
