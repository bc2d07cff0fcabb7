using System.Text;
using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

/// <summary>Takes out of a text what depends on who typed it, and on which keyboard.</summary>
public static partial class Typing
{
    private const int FullWidthOffset = '！' - '!';
    private const int MaxWordsLength = 200;

    /// <summary>Full-width characters, spaces of any kind and the minus sign, as ASCII. NFKC would also turn 10² into 102.</summary>
    public static string Narrow(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '！' and <= '～' => (char)(c - FullWidthOffset),
        '−' => '-',
        '’' => '\'',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    }));

    /// <summary>An id as it is compared: trimmed, and in normalisation form C.</summary>
    public static string Id(string text) => Normalise(text.Trim(), NormalizationForm.FormC);

    /// <summary>In lower case and without accents, with one space between words: 'Rüstzeit_inMin.' is 'rustzeit in min'.</summary>
    public static string Words(string text)
    {
        if (text.Length > MaxWordsLength)
            return string.Empty;
        var plain = Normalise(Accent().Replace(Normalise(text, NormalizationForm.FormKD), string.Empty), NormalizationForm.FormC);
        var spaced = Gap().Replace(plain, " ").Trim().ToLowerInvariant();
        return spaced.Replace("ß", "ss", StringComparison.Ordinal).Replace('【', '(').Replace('】', ')');
    }

    /// <summary>The letters and digits of its <see cref="Words"/>.</summary>
    public static string Key(string text) => string.Concat(Words(text).Where(char.IsLetterOrDigit));

    private static string Normalise(string text, NormalizationForm form) =>
        Ascii.IsValid(text) || NotUnicode().IsMatch(text) ? text : text.Normalize(form);

    [GeneratedRegex(@"[\u0300-\u036F]")]
    private static partial Regex Accent();

    [GeneratedRegex(@"([\s_\p{Cc}]|(?<=\p{L})\.)+|(?<=\p{Ll}{2})(?=\p{Lu})")]
    private static partial Regex Gap();

    /// <summary>What makes Normalize throw.</summary>
    [GeneratedRegex(@"\uFFFE|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex NotUnicode();
}
