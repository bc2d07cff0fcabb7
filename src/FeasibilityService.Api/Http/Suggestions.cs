using Fastenshtein;

namespace FeasibilityService.Api.Http;

/// <summary>Finds the known id nearest to an unknown one, within a bound on the work for one request.</summary>
internal sealed class Suggestions
{
    /// <summary>How many stored ids are fetched to look among.</summary>
    public const int MostFromStore = 1000;

    private readonly Dictionary<string, string> _given = [];
    private long _stepsLeft = 100_000_000;

    /// <summary>A sentence to append to a message, with its leading space, or nothing.</summary>
    public string For(string unknown, IEnumerable<string> known, string kind = "")
    {
        var key = $"{kind}\n{unknown}";
        if (kind.Length > 0 && _given.TryGetValue(key, out var given))
            return given;

        var distance = new Levenshtein(unknown[..Math.Min(unknown.Length, 600)].ToUpperInvariant());
        var (nearest, least) = (default(string), int.MaxValue);
        foreach (var candidate in known)
        {
            var couldWin = Math.Abs(candidate.Length - distance.StoredLength) < least;
            if ((_stepsLeft -= couldWin ? 40 + (candidate.Length * distance.StoredLength) : 4) < 0)
                return string.Empty;
            if (couldWin && distance.DistanceFrom(candidate.ToUpperInvariant()) is var edits && edits < least)
                (nearest, least) = (candidate, edits);
        }

        return _given[key] = nearest is null ? string.Empty : $" The nearest is {Faults.Quote(nearest)}.";
    }
}
