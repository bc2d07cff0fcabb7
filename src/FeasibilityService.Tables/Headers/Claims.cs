using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Headers;

/// <summary>A reason to read a column as a field. <paramref name="Variant"/> is empty unless the field is repeated.</summary>
internal sealed record Claim(Field Field, string Variant, Heading Heading, Evidence Evidence, int Rank = 0);

/// <summary>
/// Decides which heading gives which field. Every pair is judged, and then the claims are granted from the best evidence to the
/// weakest, each heading and each field once. A grid's headings are set apart after the plain names, so that a machine called
/// 'Machine 2' or 'Setup bay' is not mistaken for a field.
/// </summary>
internal sealed class Claims
{
    private readonly TableKind _kind;
    private readonly ColumnMap _map;
    private readonly Conventions _conventions;
    private readonly List<Heading> _free;

    public Claims(List<Heading> headings, TableKind kind, ColumnMap map, Conventions conventions)
    {
        _kind = kind;
        _map = map;
        _conventions = conventions;
        _free = [.. headings];

        Ignored.UnionWith(map.For(kind, ColumnMap.Ignore).SelectMany(Find));
        foreach (var field in kind.Fields)
            GrantMapped(field);
        _free.RemoveAll(heading => Ignored.Contains(heading) || Granted.Exists(claim => claim.Heading == heading));

        var candidates = Candidates();
        Grant(candidates.Where(claim => claim.Evidence <= Evidence.LikelyName));
        FindGrid();
        Grant(candidates.Where(claim => claim.Evidence > Evidence.LikelyName && !IsGivenByGrid(claim)));
        DropUnsupported();
    }

    public List<Claim> Granted { get; } = [];

    /// <summary>Claims as good as one that was granted. They are a fault.</summary>
    public List<Claim> Tied { get; } = [];

    /// <summary>The headings of a grid's columns.</summary>
    public List<Heading> Across { get; } = [];

    /// <summary>The columns that the request asks to leave unread.</summary>
    public HashSet<Heading> Ignored { get; } = [];

    /// <summary>The entries of the columns option that match a heading here.</summary>
    public List<Mapping> Mappings { get; } = [];

    public bool Has(Field field) => Granted.Exists(claim => claim.Field == field)
        || (Across.Count > 0 && (field == _kind.Grid!.Across || field == _kind.Grid.Value));

    /// <summary>The text that a heading gives to the records below it, if it is one of a grid.</summary>
    public string? LabelOf(Heading heading)
    {
        string[] texts = [heading.Cell.Shown ?? heading.Text, heading.Unbracketed];
        if (_kind.Grid!.Across == _kind.KnownIds)
            return texts.Select(_conventions.IdLike).FirstOrDefault(id => id is not null && !HoldsIds(heading.Sample));
        return texts.Select(Typing.Narrow).FirstOrDefault(text => Profile.IsSpan(text) || IsDayNumber(text, heading));
    }

    /// <summary>A heading spelt exactly wins over one that is only alike.</summary>
    private List<Heading> Find(Mapping mapping)
    {
        var found = _free.FindAll(heading => heading.Text.Length > 0 && heading.Text == mapping.Value);
        if (found.Count == 0 && mapping.Column is { } column)
            found = _free.FindAll(heading => heading.Column == column);
        else if (found.Count == 0 && mapping.Key.Length > 0)
            found = _free.FindAll(heading => heading.Keys[0] == mapping.Key);
        if (found.Count > 0)
            Mappings.Add(mapping);
        return found;
    }

    private void GrantMapped(Field field)
    {
        // A mapping for this very table wins over one for all.
        var groups = _map.For(_kind, field.Name)
            .GroupBy(mapping => mapping.Table is null)
            .OrderBy(group => group.Key)
            .Select(group => group.SelectMany(Find).Distinct().ToList())
            .ToList();
        foreach (var (index, heading) in (groups.Find(found => found.Count > 0) ?? []).Index())
        {
            var claim = new Claim(field, string.Empty, heading, Evidence.Mapped);
            (index == 0 ? Granted : Tied).Add(claim);
        }
    }

    private List<Claim> Candidates()
    {
        var claims = new List<Claim>();
        foreach (var field in _kind.Fields)
        {
            var own = _free.Select(heading => Judge(field, heading)).OfType<Claim>().ToList();
            if (_map.For(_kind, field.Name).Any(mapping => mapping.Value.Length == 0))
                Ignored.UnionWith(own.Select(claim => claim.Heading));
            else if (field == _kind.KnownIds)
                claims.AddRange(own.GroupBy(claim => claim.Variant).SelectMany(WithMostKnownIds));
            else
                claims.AddRange(own);
        }

        return [.. claims.OrderBy(claim => (claim.Evidence, Array.IndexOf(_kind.Fields, claim.Field), claim.Rank))];
    }

    private static IEnumerable<Claim> WithMostKnownIds(IEnumerable<Claim> claims) =>
        claims.GroupBy(claim => claim.Heading.Sample.KnownShare).MaxBy(equals => equals.Key)!;

    private Claim? Judge(Field field, Heading heading)
    {
        var repeats = _kind.Repeated.Contains(field);
        if (field.Judge(heading, repeats) is not var (evidence, rank))
            return null;
        if (evidence != Evidence.Name && _kind.Unwanted.Contains(field))
            return null;
        if (MustFit(field, heading, evidence) && !field.Fits(heading))
            return null;
        return new Claim(field, repeats && evidence >= Evidence.NameWithin ? heading.Variant : string.Empty, heading, evidence, rank);
    }

    /// <summary>Under a good name, what looks like an attempt at a number or a date is read, so that its faults are reported.</summary>
    private bool MustFit(Field field, Heading heading, Evidence evidence) => evidence switch
    {
        _ when field.IsPicky => true,
        Evidence.Name => false,
        Evidence.LikelyName => !_kind.Required.Any(group => group.Contains(field))
            && heading.Sample.Values.Count > 0
            && !heading.Sample.Values.Any(text => char.IsDigit(text[0])),
        _ => true,
    };

    private void Grant(IEnumerable<Claim> claims)
    {
        foreach (var claim in claims.Where(claim => _free.Contains(claim.Heading)))
        {
            var holder = Granted.Find(other => other.Field == claim.Field && other.Variant == claim.Variant);
            if (holder is null)
            {
                Granted.Add(claim);
                if (!(claim.Field.SharesColumn && claim.Evidence == Evidence.Name))
                    _free.Remove(claim.Heading);
            }
            else if (holder.Evidence == Evidence.Name && claim.Evidence == Evidence.Name && !claim.Field.IsPicky)
            {
                Tied.Add(claim);
            }
        }
    }

    private void FindGrid()
    {
        if (_kind.Grid is not { } grid || Has(grid.Across) || (_kind.Unwanted.Contains(grid.Across) && Has(grid.Value)))
            return;

        Across.AddRange(_free.Where(heading => LabelOf(heading) is not null));
        if (Across.Count == 0)
            return;

        _free.RemoveAll(Across.ToHashSet().Contains);
        Granted.RemoveAll(IsGivenByGrid);
        Tied.RemoveAll(IsGivenByGrid);

        // The corner is often empty, or reads 'Product \ Machine'.
        if (grid.Down is { } down && !Has(down) && _free is [var corner, ..] && corner.Column == Across[0].Column - 1
            && IsCorner(corner, down))
        {
            Grant([new Claim(down, string.Empty, corner, Evidence.NameWithin)]);
        }
    }

    private bool IsCorner(Heading corner, Field down)
    {
        if (corner.Text.Length == 0)
            return Across.Count > 1 && (down != _kind.KnownIds || corner.Sample.KnownShare > 0.5);
        return corner.Words.Split('/', '\\').Any(part => down.Names.Has(part) || down.LikelyNames.Has(part));
    }

    private static bool IsDayNumber(string text, Heading heading) =>
        DateText.DayNumber(text) is not null && heading.Sample.IsDayNumber(text);

    private static bool HoldsIds(Profile sample) => sample.Content == Content.Text && !sample.HasOnlyMarks && sample.KnownShare > 0.5;

    private bool IsGivenByGrid(Claim claim) => Across.Count > 0 && _kind.Grid is { } grid
        && (claim.Variant.Length > 0 || claim.Field == grid.Across || (claim.Field == grid.Value && grid.Mark is null));

    /// <summary>Fields whose companions are missing, and 'Time 2' without a 'Machine 2'.</summary>
    private void DropUnsupported()
    {
        bool IsSupported(Claim claim) =>
            (claim.Field.Needs.Length == 0 || Granted.Exists(other => claim.Field.Needs.Contains(other.Field.Name)))
            && (claim.Variant.Length == 0 || Granted.Exists(other => other.Field == _kind.Repeated[0] && other.Variant == claim.Variant));

        while (Granted.Find(claim => claim.Evidence != Evidence.Mapped && !IsSupported(claim)) is { } unsupported)
            Granted.Remove(unsupported);
        Tied.RemoveAll(claim => !Has(claim.Field));
    }
}
