using System.Text;
using System.Text.RegularExpressions;
using FeasibilityService.Application.Values;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>Names of a column or a sheet, given with commas between them. Case, width, spacing and punctuation do not count.</summary>
internal sealed partial class Names(string list)
{
    private const int Longest = 200;

    private readonly HashSet<string> _keys = [.. list.Split(',').Select(KeyOf).Where(key => key.Length > 0)];

    public static string KeyOf(string name)
    {
        var kept = name.Length > Longest ? string.Empty : string.Concat(name.Where(c => !char.IsControl(c)));
        var folded = Ids.IsPrintable(kept) ? kept.Normalize(NormalizationForm.FormKC) : kept;
        return string.Concat(folded.Where(char.IsLetterOrDigit)).ToUpperInvariant();
    }

    /// <summary>
    /// The keys that a heading may be known by: as it is; without a unit or a child table in brackets, as in ERPNext's
    /// 'Workstation (Operations)'; and without the child table in Odoo's 'Operations/Work Center'.
    /// </summary>
    public static string[] KeysOf(string heading)
    {
        var bare = heading.Length > Longest ? heading : Bracketed().Replace(heading, string.Empty);
        return [KeyOf(heading), KeyOf(bare), KeyOf(ChildTable().Replace(bare, string.Empty))];
    }

    public static bool HasBrackets(string heading) => heading.Length <= Longest && Bracketed().IsMatch(heading);

    public bool MatchExactly(string name) => _keys.Contains(KeyOf(name));

    public bool Match(string name) => Match(KeysOf(name));

    public bool Match(string[] keys) => Array.Exists(keys, _keys.Contains);

    [GeneratedRegex(@"[(\[（【][^)\]）】]*[)\]）】]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^(operations?|operation_ids|order[ _]lines?)\s*/", RegexOptions.IgnoreCase)]
    private static partial Regex ChildTable();
}
