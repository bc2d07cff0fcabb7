using Fastenshtein;

namespace FeasibilityService.Application.Errors;

/// <summary>Finds the known id nearest to an unknown one, within a bound on the work for one request.</summary>
public sealed class Suggestions
{
    /// <summary>How many stored ids are fetched to look among.</summary>
    public const int MaxFromStore = 1000;

    private readonly Dictionary<string, string> _given = [];
    private long _stepsLeft = 100_000_000;

    /// <summary>A sentence to append to a message, with its leading space, or nothing.</summary>
    public string For(string unknown, IEnumerable<string> known, string kind = "")
    {
        var key = $"{kind}\n{unknown}";
        if (kind.Length > 0 && _given.TryGetValue(key, out var given))
            return given;

        var distance = new Levenshtein(unknown[..Math.Min(unknown.Length, 600)].ToUpperInvariant());
        string? nearest = null;
        var least = int.MaxValue;
        foreach (var candidate in known)
        {
            var couldWin = Math.Abs(candidate.Length - distance.StoredLength) < least;
            _stepsLeft -= couldWin ? 40 + (candidate.Length * distance.StoredLength) : 4;
            if (_stepsLeft < 0)
                return string.Empty;

            var edits = couldWin ? distance.DistanceFrom(candidate.ToUpperInvariant()) : least;
            if (edits < least)
            {
                nearest = candidate;
                least = edits;
            }
        }

        _given[key] = nearest is null ? string.Empty : $" The nearest is {Faults.Quote(nearest)}.";
        return _given[key];
    }
}
