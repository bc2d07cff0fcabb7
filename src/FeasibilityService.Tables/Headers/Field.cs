using System.Text.RegularExpressions;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>Why a column is thought to give a field, from the best reason to the weakest.</summary>
public enum Evidence
{
    /// <summary>The request says so.</summary>
    Mapped,

    /// <summary>One of <see cref="Field.Names"/>. Two such columns are a fault.</summary>
    Name,

    /// <summary>One of <see cref="Field.LikelyNames"/>.</summary>
    LikelyName,

    /// <summary>Either, with a unit or a number beside it, or a unit alone.</summary>
    NameWithin,

    /// <summary><see cref="Field.Cue"/>.</summary>
    Cue,
}

/// <summary>One member of a table's records, and how to know the column that gives it.</summary>
public abstract class Field(string name, string synonyms, string likely)
{
    public string Name => name;

    /// <summary>Headings that mean this member.</summary>
    public Names Names { get; } = new($"{name}, {synonyms}");

    /// <summary>Headings that mean it where no column has a better one.</summary>
    public Names LikelyNames { get; } = new(likely);

    /// <summary>Words that make any heading mean it, if nothing better does and the column <see cref="Fits"/>.</summary>
    public Regex? Cue { get; init; }

    /// <summary>Words with which only one of <see cref="Names"/> means it.</summary>
    public Regex? Unless { get; init; }

    /// <summary>Whether a column could give it, by its content and unit.</summary>
    public Predicate<Heading> Fits { get; init; } = _ => true;

    /// <summary>Whether even a column with the right name must fit. If not, wrong cells are reported as faults.</summary>
    public bool IsPicky { get; init; }

    /// <summary>Whether a column under one of its <see cref="Names"/> may give another field too.</summary>
    public bool SharesColumn { get; init; }

    /// <summary>Whether its heading may have a unit outside brackets, as 'cycle_time_min' has.</summary>
    public bool HasUnit { get; init; }

    /// <summary>The units that are name enough, as 'Hours per day' is.</summary>
    public Predicate<Unit> IsNamedBy { get; init; } = _ => false;

    /// <summary>It is read only beside one of these members.</summary>
    public string[] Needs { get; init; } = [];

    /// <summary>Whether the heading speaks for it, whatever the column holds.</summary>
    public bool IsSuggestedBy(Heading heading) => Judge(heading, repeats: false) is not null;

    internal abstract Column Open(ColumnSite site);

    /// <summary>The lower the rank, the better the name among those of its kind.</summary>
    internal (Evidence Evidence, int Rank)? Judge(Heading heading, bool repeats)
    {
        if (Names.RankOf(heading.Keys) is not null)
            return (Evidence.Name, 0);
        if (Unless?.IsMatch(heading.Words) == true)
            return null;
        if (LikelyNames.RankOf(heading.Keys) is { } rank)
            return (Evidence.LikelyName, rank);

        var key = repeats ? heading.PlainKey : heading.BareKey;
        if (HasUnit || (repeats && !heading.Unit.IsStated))
        {
            if (Names.RankOf(key) is not null || (key.Length == 0 && IsNamedBy(heading.Unit)))
                return (Evidence.NameWithin, -1);
            if (LikelyNames.RankOf(key) is { } within)
                return (Evidence.NameWithin, within);
        }

        return Cue?.IsMatch(heading.Words) == true ? (Evidence.Cue, 0) : null;
    }
}

public sealed class Field<T>(string name, Func<ColumnSite, Column<T>> open, string synonyms = "", string likely = "")
    : Field(name, synonyms, likely)
{
    internal override Column Open(ColumnSite site) => open(site);
}
