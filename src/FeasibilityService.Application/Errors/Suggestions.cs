using Fastenshtein;

namespace FeasibilityService.Application.Errors;

/// <summary>Finds the known id that an unknown one is probably a slip for, within a bound on the work for one request.</summary>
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

        var wanted = unknown[..Math.Min(unknown.Length, 600)].ToUpperInvariant();
        var distance = new Levenshtein(wanted);
        string? nearest = null;
        var least = int.MaxValue;
        foreach (var candidate in known)
        {
            // An id that differs in more than a third of its characters is another id, and naming it would mislead.
            var allowed = Math.Min(least - 1, Math.Max(candidate.Length, wanted.Length) / 3);
            var couldWin = Math.Abs(candidate.Length - wanted.Length) <= allowed;
            _stepsLeft -= couldWin ? 40 + (candidate.Length * wanted.Length) : 4;
            if (_stepsLeft < 0)
                return string.Empty;
            if (!couldWin)
                continue;

            var upper = candidate.ToUpperInvariant();
            var edits = IsOneSwap(wanted, upper) ? 1 : distance.DistanceFrom(upper);
            if (edits <= allowed)
            {
                nearest = candidate;
                least = edits;
            }
        }

        _given[key] = nearest is null ? string.Empty : $" The nearest is {Faults.Quote(nearest)}.";
        return _given[key];
    }

    /// <summary>Two neighbours in the wrong order are one slip, though they take two edits.</summary>
    private static bool IsOneSwap(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        var same = a.CommonPrefixLength(b);
        return a[same..] is [var first, var second, .. var rest] && b[same..] is [var left, var right, .. var tail]
            && first == right && second == left && rest.SequenceEqual(tail);
    }
}
