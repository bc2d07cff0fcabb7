namespace FeasibilityService.Tables.Csv;

/// <summary>The characters that are tried between cells, and their names in options and notes.</summary>
public static class Separators
{
    private static readonly Dictionary<char, string> Names = new() { [','] = "comma", [';'] = "semicolon", ['\t'] = "tab", ['|'] = "pipe" };

    public static IEnumerable<char> All => Names.Keys;

    public static string NameOf(char separator) => Names.GetValueOrDefault(separator, $"'{separator}' sign");

    /// <summary>By its name, or as itself.</summary>
    public static char? Parse(string text) => All
        .Where(separator => text == separator.ToString() || text.Equals(Names[separator], StringComparison.OrdinalIgnoreCase))
        .Cast<char?>()
        .FirstOrDefault();
}
