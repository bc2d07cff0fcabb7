namespace FeasibilityService.Tables.Text;

public enum Mark
{
    Yes,
    No,

    /// <summary>An x: a tick in Europe, and a no in Japan.</summary>
    Cross,
}

/// <summary>The ways of saying yes, no and nothing in a cell.</summary>
public static class Marks
{
    private const int MaxLength = 8;

    public static Mark? Parse(string text) => text.Length > MaxLength ? null : Typing.Narrow(text).ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "1" or "1.0" or "OK" or "WAHR" or "JA" or "J" or "VRAI" or "OUI" or "SÍ" or "SI" or "はい" or "是" or "可"
            or "○" or "〇" or "◯" or "●" or "◎" or "•" or "✓" or "✔" or "√" or "☑" or "✅" => Mark.Yes,
        "FALSE" or "NO" or "N" or "0" or "0.0" or "FALSCH" or "NEIN" or "FAUX" or "NON" or "FALSO" or "いいえ" or "否" or "不可" => Mark.No,
        "X" or "×" or "✕" or "✗" or "✘" => Mark.Cross,
        _ => null,
    };

    /// <summary>A dash or the like, which only fills a cell.</summary>
    public static bool IsFiller(string text) => text.Length <= MaxLength && Typing.Narrow(text).ToUpperInvariant()
        is "-" or "--" or "–" or "—" or "―" or "ー" or "/" or "." or "N/A" or "NONE" or "KEINE" or "なし" or "无";
}
