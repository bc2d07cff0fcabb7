using System.Globalization;
using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Text;

public enum Dimension
{
    Second,
    Minute,
    Hour,
    Shift,
    Day,
    Week,
    Month,
    Year,
    Piece,
    Batch,
}

/// <summary>What a column counts: 'min/100 pcs' is minutes <paramref name="Per"/> a <see cref="Count"/> of 100 pieces.</summary>
public readonly record struct Unit(Dimension? Of, Dimension? Per = null)
{
    /// <summary>1 unless it is stated, also in the default value.</summary>
    public int Count { get => Math.Max(1, field); init; }

    public bool IsStated => Of is not null || Per is not null;

    /// <summary>Whether it counts time.</summary>
    public bool IsTime => Of <= Dimension.Year;

    /// <summary>Whether it counts what is made in a time, as pieces per hour do.</summary>
    public bool IsRate => !IsTime && Per <= Dimension.Year;

    /// <summary>Of a heading, or of a cell that names a unit.</summary>
    public static Unit In(string text) => UnitText.Split(Typing.Words(text)).Unit;

    /// <summary>Null unless the text is a unit and nothing more.</summary>
    public static Unit? Parse(string text)
    {
        var (unit, rest) = UnitText.Split($"({Typing.Words(text)})");
        return unit.IsStated && !rest.Any(char.IsLetterOrDigit) ? unit : null;
    }

    public static string NameOf(Dimension dimension) => dimension.ToString().ToLowerInvariant();

    public static string PluralOf(Dimension dimension) => dimension == Dimension.Batch ? "batches" : $"{NameOf(dimension)}s";

    public override string ToString()
    {
        var amount = Of is { } of ? PluralOf(of) : string.Empty;
        if (Per is not { } per)
            return amount;
        return Count == 1 ? $"{amount}/{NameOf(per)}" : $"{amount}/{Count} {PluralOf(per)}";
    }
}

/// <summary>
/// Finds the unit among the <see cref="Typing.Words"/> of a heading, in English, German, Spanish, French, Japanese or Chinese.
/// </summary>
internal static class UnitText
{
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant | RegexOptions.Compiled;
    private const string Start = "(?<![a-z])";
    private const string End = "(?![a-z])";
    private const string PerWord = $"(/|{Start}(per|pro|je|por|par|al|a|an|p){End}|每|毎)";
    private const string Count = "(?<count>1[.,' ]000|[1-9][0-9]{0,5}|千|百|一|k(?= ))";

    /// <summary>
    /// Clear words are a unit anywhere. Short ones are only at the end or after 'per', since 'Std time' and 'Min qty' have none.
    /// Adjectives stand for 'per' and the word.
    /// </summary>
    private static readonly (Dimension Dimension, string Clear, string Short, string Adjective)[] Vocabulary =
    [
        (Dimension.Second, "seconds|secondes|segundos|sekunden|秒钟?", "second|seconde|segundo|sekunde|secs?|sek|segs?|s", "(?!)"),
        (Dimension.Minute, "minutes?|minutos?|minuten|mins|分钟|分鐘", "min|mn|分", "(?!)"),
        (Dimension.Hour, "hours?|hrs?|horas?|heures?|stunden?|小时|小時", "h|hs|std", "hourly|horaria|horaire|stunden(?=leistung)|^时(?=产)"),
        (Dimension.Shift, "shifts|schichten|turnos", "shift|schicht|turno|equipe|poste|シフト|直|班", "schicht(?=[a-z]{4})|^班(?=产)"),
        (
            Dimension.Day,
            "days|tagen?|dias|jours|日数|天数",
            "(work ?|working )?day|(arbeits)?tag|dia|jour|d|j|日|天",
            "daily|tages|tae?glich[a-z]*|diari[ao]s?|journalier[a-z]*|quotidien[a-z]*|^日(?=[产產能生稼工])|日次"),
        (
            Dimension.Week,
            "weeks|semanas|semaines",
            "week|wk|woche|semana|semaine|sem|週|周",
            "weekly|wochen(?=[a-z])|woe?chentlich[a-z]*|semanal(es)?|hebdo[a-z]*|^[週周]間?(?=[产產能生稼工])"),
        (
            Dimension.Month,
            "months|monate|meses",
            "month|mo|monat|mes|mois|月",
            "monthly|monats|monatlich[a-z]*|mensual(es)?|mensuel[a-z]*|^月間?(?=[产產能生稼工])"),
        (Dimension.Year, "years|jahre", "year|yr|jahr|ano|an|年", "yearly|annual|jahres|anual|annuel[a-z]*|^年間?(?=[产產能生稼工])"),
        (
            Dimension.Piece,
            "pieces|pcs|parts|units|stue?ck|stk|piezas|pzas?|unidades|uds|unites",
            "piece|pce?|part|unit|item|each|ea|st|teile?|einheit|pieza|pz|unidad|ud|u|unite|kg|tons?|t|[個个件台本枚只]",
            "(?!)"),
        (Dimension.Batch, "batches|lots", "batch|lot|los|charge|lote|ロット|バッチ|批次?", "(?!)"),
    ];

    private static readonly Regex Denominator = new(
        $"{PerWord} ?{Count}? ?({AnyWord()}|(?<Hour>時間?|时)){End}"
        + $@"|{PerWord} ?(?<count>1[.,' ]?000|100)(?<Piece>)(?= ?($|[()\[\]]))"
        + $"|{Count}?({AnyWord()}|(?<Hour>時間))(あたり|当たり|当り)の?|^[1一](?<Day>日)の"
        + $"|{Start}({Groups(words => words.Adjective)})",
        Options);

    // 時間 is both 'time' and 'hours', so it is a unit only where nothing else could stand. German joins its words.
    private static readonly Regex Numerator = new(
        $@"({Start}(in|en) )?({Start}({Groups(words => words.Clear)}){End}|{Start}({Groups(words => words.Short)})(?= ?($|[/)\]]))"
        + $@"|(?<=[(\[] ?)(?<Hour>時間?|时)|^(?<Hour>時間)(?=/)|((?<Hour>stunden)|(?<Minute>minuten)|(?<Second>sekunden)){End})",
        Options);

    private static readonly Regex PerMachine = new($"{PerWord} ?(machine|maschine|maquina){End}", Options);

    private static readonly Regex PiecesPerHour = new($"{Start}[upj]ph{End}", Options);

    /// <summary>The unit, and the words that are left.</summary>
    public static (Unit Unit, string Name) Split(string words)
    {
        var rest = PiecesPerHour.Replace(PerMachine.Replace(words, " "), "pcs/h");
        var per = Denominator.Matches(rest).MinBy(DimensionOf);
        rest = Denominator.Replace(rest, "/");

        // Time wins over pieces in 'Unit hours', and the last time in 'Hours (min)'.
        var of = Numerator.Matches(rest).Reverse().MinBy(match => DimensionOf(match) > Dimension.Hour);
        if (of is not null)
            rest = rest.Remove(of.Index, of.Length);
        return (new Unit(DimensionOf(of), DimensionOf(per)) { Count = CountOf(per?.Groups["count"].Value) }, rest);
    }

    private static string AnyWord() => Groups(words => $"{words.Clear}|{words.Short}");

    private static string Groups(Func<(Dimension Dimension, string Clear, string Short, string Adjective), string> pattern) =>
        string.Join('|', Vocabulary.Select(words => $"(?<{words.Dimension}>{pattern(words)})"));

    private static Dimension? DimensionOf(Match? match) =>
        match is null ? null : Enum.GetValues<Dimension>().First(dimension => match.Groups[dimension.ToString()].Success);

    private static int CountOf(string? count) => count switch
    {
        null or "" or "一" => 1,
        "百" => 100,
        "千" or "k" => 1000,
        _ => int.Parse(string.Concat(count.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture),
    };
}
