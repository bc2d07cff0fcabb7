using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>
/// What the judges of unread columns share. A column is judged by what it holds; its heading can only excuse it or add to that.
/// </summary>
internal static class UnreadColumns
{
    private const int MaxJudged = 1000;

    /// <summary><paramref name="judge"/> gives what follows from leaving a column unread, or null if nothing does.</summary>
    public static void WarnOfUnread(this Table table, Func<UnreadColumn, string?> judge)
    {
        foreach (var column in table.Unread.Take(MaxJudged))
        {
            var consequence = column.Profile.Values.Count > 0 ? judge(column) : Unjudged(column);
            if (consequence is not null)
                table.Warn(Doubt.UnreadColumn, column.Heading, $"{column.Heading} was not read. {consequence}");
        }

        if (table.Unread.Count > MaxJudged)
        {
            var sentence = $"{table.Unread.Count} columns were not read, too many to look at each. Any of them could change the answer.";
            table.Warn(Doubt.UnreadColumn, about: null, sentence);
        }
    }

    public static string Example(this UnreadColumn column) => Prose.Quote(column.Profile.Values[0]);

    /// <summary>A length is harmless, and a length in minutes is not.</summary>
    public static bool IsHarmless(this UnreadColumn column) => TotalsLabel.IsIn(column.Heading.Text)
        || (Cues.Harmless.IsMatch(column.Heading.Words) && !(column.Heading.Unit.Of <= Dimension.Hour));

    /// <summary>Numbers that measure something, unlike years and long codes.</summary>
    public static bool HasMeasures(this UnreadColumn column)
    {
        var (heading, profile) = column;
        var looksLikeNames = profile.Content == Content.Number && !heading.Unit.IsStated && profile.Numbers.All(IsYearOrCode);
        return profile.HasAmounts && !looksLikeNames && !Cues.Identifier.IsMatch(heading.Words) && !column.IsHarmless();
    }

    public static bool IsAllZero(this UnreadColumn column) =>
        column.Profile.Numbers.Count(number => number == 0) == column.Profile.Values.Count;

    /// <summary>A column that says that some rows are cancelled, done or out of use.</summary>
    public static string? Status(this UnreadColumn column)
    {
        var (heading, profile) = column;
        var value = profile.Values.FirstOrDefault(Cues.Inactive.Has);
        if (value is null && profile.HasOnlyMarks && Cues.Inactive.Has(heading.Text))
            value = profile.Values.FirstOrDefault(text => Marks.Parse(text) != Mark.No);
        if (value is null && profile.HasOnlyMarks && Cues.Active.IsMatch(heading.Words))
            value = profile.Values.FirstOrDefault(text => Marks.Parse(text) == Mark.No);
        return value is null || Cues.Label.IsMatch(heading.Words)
            ? null
            : $"It says {Prose.Quote(value)} in some rows, which count like the others. Delete the rows that should not.";
    }

    /// <summary>A column that was passed over for another, although it could give the same field and has other values.</summary>
    public static string? Rival(this UnreadColumn column, Table table, Field field) =>
        table.EvidenceFor(field) > Evidence.Mapped && field.IsSuggestedBy(column.Heading)
        && column.Profile.Content == table.HeadingOf(field)!.Sample.Content
        && !column.Profile.Values.SequenceEqual(table.HeadingOf(field)!.Sample.Values)
            ? $"It could be {field.Name} as well as {table.HeadingOf(field)}, which was used. "
                + "If it is the right one, the answer may be wrong."
            : null;

    public static bool HasDates(this UnreadColumn column) =>
        column.Profile.HasDates || (column.Profile.Content == Content.Number && DateColumn.IsHeadedWeek(column.Heading.Text));

    private static string? Unjudged(UnreadColumn column) => column.IsHarmless()
        ? null
        : $"Its cells cannot be read either, so it may hold anything that changes the answer. {column.Profile.Unusable}";

    private static bool IsYearOrCode(decimal number) =>
        decimal.IsInteger(number) && (number is > 1950 and < 2050 and not 2000 || (number > 10_000 && number % 100 != 0));
}
