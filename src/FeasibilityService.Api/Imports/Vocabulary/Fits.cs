using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Vocabulary;

/// <summary>What a column must hold to give a field. An empty one gives any.</summary>
internal static class Fits
{
    public static bool Numbers(Heading heading) => heading.Sample.Content is Content.Number or Content.Empty;

    public static bool WholeNumbers(Heading heading) =>
        heading.Sample.Numbers.Count(number => decimal.IsInteger(number) && number >= 0) == heading.Sample.Values.Count;

    public static bool Percentages(Heading heading) =>
        Numbers(heading) && !heading.Unit.IsStated && heading.Sample.Numbers.All(number => number is >= 0 and <= 100);

    public static bool Marks(Heading heading) => heading.Sample.Values.Count == 0 || heading.Sample.HasOnlyMarks;

    public static bool Dates(Heading heading) =>
        heading.Sample.Content == Content.Date || (heading.Sample.Content == Content.Number && DateColumn.IsHeadedWeek(heading.Text));

    public static bool TimeUnits(Heading heading) => heading.Sample.ShareOf(text => TimeUnitIn(text) is not null) == 1;

    public static Unit? TimeUnitIn(string text) => Unit.Parse(text) is { } unit && (unit.IsTime || unit.IsRate) ? unit : null;
}
