using System.Text;

namespace FeasibilityService.Api.Imports.Tables;

internal static class Typing
{
    private const int FullWidthOffset = '！' - '!';

    /// <summary>Full-width characters, spaces of any kind and the minus sign, as ASCII. NFKC would also turn 10² into 102.</summary>
    public static string Narrow(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '！' and <= '～' => (char)(c - FullWidthOffset),
        '−' => '-',
        '’' => '\'',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    }));
}
