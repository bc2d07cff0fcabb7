using System.Globalization;
using System.Text.RegularExpressions;

namespace FeasibilityService.Api.Imports;

/// <summary>A validator's path, taken apart: machines[3].capacityOn.2027-01-06 has all four pieces.</summary>
internal readonly partial record struct RecordPath(string List, int Record, string Member, string Key)
{
    public static RecordPath? Parse(string path) => Pattern().Match(path) is { Success: true, Groups: var parts }
        ? new RecordPath(parts[1].Value, int.Parse(parts[2].ValueSpan, CultureInfo.InvariantCulture), parts[3].Value, parts[4].Value)
        : null;

    [GeneratedRegex(@"^([a-z]+)\[([0-9]+)\]\.?([A-Za-z]*)\.?(.*)$")]
    private static partial Regex Pattern();
}
