using FeasibilityService.Application.Configuration;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>What one kind of table holds. Its header is the first row that names all of <paramref name="Required"/>.</summary>
internal sealed record Schema(string Name, Names SheetNames, Field[] Required, Field[] Optional, RowLimit Limit)
{
    public IEnumerable<Field> Fields => Required.Concat(Optional);
}

/// <summary>The most rows that a table may have, and the name of that setting under Limits.</summary>
internal sealed record RowLimit(Func<Limits, int> Most, string Setting);

/// <summary>A member of a request, as a column.</summary>
internal abstract class Field(string name, string synonyms, string vague)
{
    public string Name => name;

    /// <summary>Headings that mean this member.</summary>
    public Names Names { get; } = new($"{name}, {synonyms}");

    /// <summary>Headings, such as 'name', that mean it only where no column has one of <see cref="Names"/>.</summary>
    public Names VagueNames { get; } = new(vague);

    public bool IsCalled(string heading) => Names.Match(heading) || VagueNames.Match(heading);

    public abstract Column Open(ColumnSite site);
}

internal sealed class Field<T>(string name, Func<ColumnSite, Column<T>> open, string synonyms, string vague = "")
    : Field(name, synonyms, vague)
{
    public override Column Open(ColumnSite site) => open(site);
}
