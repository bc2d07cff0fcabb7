using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

/// <summary>What people and pivot tables write beside a total or a subtotal.</summary>
public static partial class TotalsLabel
{
    private const int MaxLength = 60;
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    private const string Latin = "((grand|sub|sous|gran)[ -]?)?(totals?|totale?s?|totaux|sum|suma|somme)( g[eé]n[eé]ral)?"
        + "|(zwischen|gesamt|end|teil)?(summe|ergebnis)|(ins)?gesamt";

    private const string Han = @"[合小総总總累中集共]\s*[計计]|総合計|汇总|总和";

    /// <summary>'Total', '** Summe:' or '合計'.</summary>
    public static bool Is(string text) => text.Length <= MaxLength && Whole().IsMatch(text);

    /// <summary>Also 'Total week 3' and 'Shaft 小計', which could be names as well.</summary>
    public static bool IsIn(string text) => text.Length <= MaxLength && Part().IsMatch(text);

    [GeneratedRegex($@"^[\s*=<【\[(-]*({Latin}|{Han}|[計计Σ∑])\s*(\(.*\))?[\s*=>】\]):：.-]*$", Options)]
    private static partial Regex Whole();

    [GeneratedRegex($@"^[\s*=<【\[(-]*(({Latin})([^\w-]|-*$)|{Han}|[計计Σ∑](\W|$))|(\s({Latin}|[計计])|{Han})[\s*):：]*$", Options)]
    private static partial Regex Part();
}
