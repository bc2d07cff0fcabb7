using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>One entry of the columns option. Without a table it holds in all; with an empty heading it leaves the member out.</summary>
internal sealed record Mapping(string? Table, string Member, string Heading)
{
    private readonly string _key = Names.KeyOf(Heading);

    public bool HasKey(string key) => _key.Length > 0 && _key == key;

    public bool IsFor(Schema schema, Field field) =>
        Member.Equals(field.Name, StringComparison.OrdinalIgnoreCase)
        && (Table is null || Table.Equals(schema.Name, StringComparison.OrdinalIgnoreCase));
}

/// <summary>The columns option: "machine:Plant ID,routings.machine:Plant Code".</summary>
internal sealed class ColumnMap
{
    private const string Option = "columns";

    private readonly List<Mapping> _mappings = [];
    private readonly HashSet<Mapping> _used = [];

    public ColumnMap(string? option, Schema[] schemas, Faults faults)
    {
        foreach (var entry in option?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            if (entry.Split(':', 2, StringSplitOptions.TrimEntries) is not [var target, var heading])
            {
                faults.Add(Option, $"{Faults.Quote(entry)} is not member:Heading. Write columns=product:Item No,quantity:Open Qty.");
                continue;
            }

            Mapping mapping = target.Split('.', 2) is [var table, var member] ? new(table, member, heading) : new(null, target, heading);
            if (schemas.Any(schema => schema.Fields.Any(field => mapping.IsFor(schema, field))))
            {
                _mappings.Add(mapping);
            }
            else
            {
                var known = schemas.Select(schema => $"{schema.Name} has {string.Join(", ", schema.Fields.Select(field => field.Name))}");
                faults.Add(Option, $"{Faults.Quote(target)} is not a member of these files: {string.Join("; ", known)}.");
            }
        }
    }

    public IEnumerable<Mapping> For(Schema schema, Field field) => _mappings.Where(mapping => mapping.IsFor(schema, field));

    public bool Mentions(string heading) => _mappings.Exists(mapping => mapping.HasKey(Names.KeyOf(heading)));

    public void MarkUsed(IEnumerable<Mapping> mappings) => _used.UnionWith(mappings);

    /// <summary>A misspelt heading must not leave its column quietly unread.</summary>
    public void ReportUnused(Faults faults)
    {
        foreach (var mapping in _mappings.Where(mapping => mapping.Heading.Length > 0 && !_used.Contains(mapping)))
            faults.Add(Option, $"No file has a column {Faults.Quote(mapping.Heading)} for {mapping.Member}. Correct or remove it.");
    }
}
