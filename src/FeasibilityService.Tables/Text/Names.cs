namespace FeasibilityService.Tables.Text;

/// <summary>Names with commas between them, the best first. Case, width, accents, spacing and punctuation do not count.</summary>
public sealed class Names
{
    private readonly Dictionary<string, int> _ranks = [];

    public Names(string list)
    {
        foreach (var (rank, name) in list.ToLowerInvariant().Split(',').Index())
        {
            // German systems that lack umlauts write Kapazitaet.
            var spelt = name.Replace("ä", "ae", StringComparison.Ordinal)
                .Replace("ö", "oe", StringComparison.Ordinal)
                .Replace("ü", "ue", StringComparison.Ordinal);
            _ranks.TryAdd(Typing.Key(name), rank);
            _ranks.TryAdd(Typing.Key(spelt), rank);
        }

        _ranks.Remove(string.Empty);
    }

    public bool Has(string name) => _ranks.ContainsKey(Typing.Key(name));

    /// <summary>The place in the list of the first of these keys that is in it.</summary>
    internal int? RankOf(params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (_ranks.TryGetValue(key, out var rank))
                return rank;
        }

        return null;
    }
}
