namespace FeasibilityService.Application.Factories;

public static class Weekdays
{
    private static readonly Dictionary<string, Weekday> ByName =
        Enum.GetValues<Weekday>().ToDictionary(day => day.ToString(), StringComparer.OrdinalIgnoreCase);

    public static DayOfWeek ToModel(this Weekday day) => (DayOfWeek)(((int)day + 1) % 7);

    /// <summary>"mon" to "sun", in any letter case.</summary>
    public static DayOfWeek? Parse(string text) => ByName.TryGetValue(text.Trim(), out var day) ? day.ToModel() : null;
}
