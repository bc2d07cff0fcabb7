using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>One entry of an option, table.member:value. Without a table it holds in all.</summary>
internal sealed record Mapping(string? Table, string Member, string Value)
{
    public string Key { get; } = Typing.Key(Value);

    /// <summary>The column that a value such as @C stands for.</summary>
    public int? Column => Value is ['@', _, ..] and { Length: <= 4 } && Value.Skip(1).All(char.IsAsciiLetterUpper)
        ? Value.Skip(1).Aggregate(0, (number, letter) => (26 * number) + letter - 'A' + 1) - 1
        : null;

    public bool IsFor(TableKind kind, string member) =>
        Member.Equals(member, StringComparison.OrdinalIgnoreCase)
        && (Table is null || Table.Equals(kind.Name, StringComparison.OrdinalIgnoreCase));
}

/// <summary>
/// What a request says about columns. The option columns is "machine:Plant ID,routings.machine:@B,ignore:Colour", where an empty
/// heading leaves the member out; units is "capacity:hours/day".
/// </summary>
public sealed class ColumnMap
{
    internal const string Ignore = "ignore";

    private readonly List<Mapping> _columns;
    private readonly List<Mapping> _units;
    private readonly HashSet<Mapping> _used = [];

    public ColumnMap(string? columns, string? units, TableKind[] kinds, Findings findings)
    {
        _columns = Parse(nameof(columns), columns, "member:Heading. Write columns=product:Item No,quantity:Open Qty", kinds, findings);
        _units = Parse(nameof(units), units, "member:unit. Write units=capacity:hours/day,loadPerUnit:minutes", kinds, findings);
        foreach (var mapping in _units.Where(mapping => Unit.Parse(mapping.Value) is null))
            findings.Refuse(nameof(units), $"{Prose.Quote(mapping.Value)} is not a unit such as minutes, hours/day or pieces/hour.");
    }

    /// <summary>A misspelt heading must not leave its column quietly unread.</summary>
    public void ReportUnused(Findings findings)
    {
        foreach (var mapping in _columns.Where(mapping => mapping.Value.Length > 0 && !_used.Contains(mapping)))
            findings.Refuse("columns", $"No file has a column {Prose.Quote(mapping.Value)} for {mapping.Member}. Correct or remove it.");
    }

    internal IEnumerable<Mapping> For(TableKind kind, string member) => _columns.Where(mapping => mapping.IsFor(kind, member));

    internal Unit? UnitOf(TableKind kind, Field field) =>
        _units.FindLast(mapping => mapping.IsFor(kind, field.Name)) is { } given ? Unit.Parse(given.Value) : null;

    internal bool Mentions(string key) => key.Length > 0 && _columns.Exists(mapping => mapping.Key == key);

    internal void MarkUsed(IEnumerable<Mapping> mappings) => _used.UnionWith(mappings);

    private static List<Mapping> Parse(string option, string? text, string form, TableKind[] kinds, Findings findings)
    {
        var mappings = new List<Mapping>();
        foreach (var entry in text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            if (entry.Split(':', 2, StringSplitOptions.TrimEntries) is not [var target, var value])
            {
                findings.Refuse(option, $"{Prose.Quote(entry)} is not {form}.");
                continue;
            }

            Mapping mapping = target.Split('.', 2) is [var table, var member] ? new(table, member, value) : new(null, target, value);
            if (kinds.Any(kind => mapping.IsFor(kind, Ignore) || kind.Fields.Any(field => mapping.IsFor(kind, field.Name))))
            {
                mappings.Add(mapping);
            }
            else
            {
                var known = kinds.Select(kind => $"{kind.Name} has {string.Join(", ", kind.Fields.Select(field => field.Name))}");
                findings.Refuse(option, $"{Prose.Quote(target)} is not a member of these files: {string.Join("; ", known)}.");
            }
        }

        return mappings;
    }
}
