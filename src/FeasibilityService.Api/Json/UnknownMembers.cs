using System.Text.RegularExpressions;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Json;

/// <summary>Words the fault of a member that a request does not have: a slip, or something from an ERP that is not modelled.</summary>
internal static class UnknownMembers
{
    private const string WayAround = "For a way around that, see \"From ERP fields to ours\" in docs/order-life.md.";

    // Matched against a name's letters in lower case, so that scrapRate, SCRAP_PCT and scrap are all found.
    private static readonly (string Pattern, string What)[] NotModelled =
    [
        ("scrap|yield|reject|waste|rework", "scrap or yield"),
        ("changeover|setup(matrix|famil|group)|sequencedependent", "changeovers that depend on the order of work"),
        ("operator|labou?r|crew|worker|skill|staff|employee|manpower", "operators"),
        ("^boms?(id|no|lines?|items?)?$|material|component|assembl|ingredient|^parent|stock|inventory", "bills of materials or stock"),
        ("^tool|fixture|^mou?lds?(id)?$", "tools"),
        ("overlap|transfer(batch|lot|qty|quantity)|sendahead", "steps that overlap by transfer batches"),
    ];

    public static string Describe(string name, IEnumerable<string> members, Suggestions suggestions)
    {
        var fault = $"{Faults.Quote(name)} is not a member here.";
        var letters = string.Concat(name.Where(char.IsAsciiLetter).Select(char.ToLowerInvariant));
        foreach (var (pattern, what) in NotModelled)
        {
            if (Regex.IsMatch(letters, pattern))
                return $"{fault} The service does not model {what}. {WayAround}";
        }

        var nearest = suggestions.For(name, members);
        return nearest.Length > 0 ? fault + nearest : $"{fault} The members are {string.Join(", ", members)}.";
    }
}
