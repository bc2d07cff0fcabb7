using System.Text;
using System.Text.Unicode;

namespace FeasibilityService.Tables.Csv;

/// <summary>
/// Finds a text file's encoding. A byte-order mark decides, then the option. Otherwise, of the encodings that decode the file, the
/// one wins that gives most known headings and ids, then UTF-8, then the one whose words look like a language.
/// </summary>
public static class Encodings
{
    private const int MaxLinesSampled = 500;
    private const int MaxLineLength = 4096;
    private const double MinPlausibility = 0.75;
    private const double MinEveryday = 0.4;

    private static readonly Encoding ShiftJis = Named("shift_jis")!;
    private static readonly Encoding Gbk = Named("gbk")!;
    private static readonly Encoding Western = Named("windows-1252")!;

    // UTF-32 comes before UTF-16, whose mark is the start of its own.
    private static readonly Encoding[] Marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Bytes that are not valid in it are decoded as U+FFFD.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        name = name.ToUpperInvariant() switch
        {
            "UTF8" => "utf-8",
            "UTF16" => "utf-16",
            "CP932" or "WINDOWS-31J" => "shift_jis",
            "CP936" => "gbk",
            ['C', 'P', '1', '2', '5', var last] => $"windows-125{last}",
            _ => name,
        };
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"));
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    internal static Decoding Detect(ArraySegment<byte> bytes, Encoding? given, Predicate<string> isKnown)
    {
        if ((Array.Find(Marked, marked => bytes.AsSpan().StartsWith(marked.Preamble)) ?? given ?? UnmarkedUtf16(bytes)) is { } stated)
            return new Decoding(stated, Decodes(stated, bytes) ? Certainty.Sure : Certainty.Damaged);

        var lines = LinesBeyondAscii(bytes);
        if (lines.Count == 0)
            return new Decoding(Encoding.UTF8, Certainty.Sure);

        var ranked = new[] { Encoding.UTF8, Western, ShiftJis, Gbk }
            .Where(encoding => Decodes(encoding, bytes))
            .Select(encoding => Judge(encoding, lines, isKnown))
            .OrderByDescending(candidate => candidate.Rank)
            .ToList();
        var best = ranked[0];
        var isTied = ranked.Count > 1 && ranked[1].Rank == best.Rank;

        // Western text is never valid UTF-8 by chance, so such a line means that the file was edited in two encodings.
        var isMixed = best.Encoding == Western && lines.Exists(line => Utf8.IsValid(line));
        var isClear = !isTied && !isMixed && (best.Known > 0 || best.Plausibility >= MinPlausibility);
        return new Decoding(best.Encoding, isClear ? CertaintyOf(best, ranked.Find(other => other.Encoding == Gbk)) : Certainty.Unsure);
    }

    /// <summary>Korean, and half-width katakana, have the bytes of Chinese. Only everyday words show which it is.</summary>
    private static Certainty CertaintyOf(Candidate best, Candidate? chinese)
    {
        if (best.Known > 0 || best.IsEveryday || chinese is null || chinese.Plausibility < best.Plausibility)
            return Certainty.Sure;
        if (best.Encoding == ShiftJis)
            return chinese.Everyday > 0 ? Certainty.Unsure : Certainty.Guessed;
        return best.Encoding == Gbk ? Certainty.Unsure : Certainty.Sure;
    }

    /// <summary>In UTF-16, every separator, digit and line end has a zero byte, and always on the same side.</summary>
    private static Encoding? UnmarkedUtf16(ArraySegment<byte> bytes)
    {
        var pairs = bytes.Take(MaxLineLength).Chunk(2).Where(pair => pair.Length == 2).ToList();
        var little = pairs.Count(pair => pair is [> 0, 0]);
        var big = pairs.Count(pair => pair is [0, > 0]);
        if (Math.Max(little, big) <= Math.Max(pairs.Count / 5, 4 * Math.Min(little, big)))
            return null;
        return little > big ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static bool Decodes(Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        try
        {
            var strict = Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
            strict.GetCharCount(bytes);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private static List<byte[]> LinesBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        var lines = new List<byte[]>();
        while (lines.Count < MaxLinesSampled && bytes.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var first)
        {
            var start = Math.Max(bytes[..first].LastIndexOfAny("\r\n"u8) + 1, first - (MaxLineLength / 2));
            var end = bytes[first..].IndexOfAny("\r\n"u8) is >= 0 and var length ? first + length : bytes.Length;
            lines.Add(bytes[start..Math.Min(end, start + MaxLineLength)].ToArray());
            bytes = bytes[end..];
        }

        return lines;
    }

    private static Candidate Judge(Encoding encoding, List<byte[]> lines, Predicate<string> isKnown)
    {
        var words = lines
            .SelectMany(line => encoding.GetString(line).Split([.. Separators.All, '"'], StringSplitOptions.TrimEntries))
            .Where(word => !Ascii.IsValid(word))
            .Distinct()
            .ToList();
        var odd = words.Count(word => Scripts.IsOdd(word, encoding));
        var everyday = Scripts.ShareOfEveryday(words, encoding);
        return new Candidate(encoding, words.Count(word => isKnown(word)), 1 - ((double)odd / Math.Max(1, words.Count)), everyday);
    }

    /// <summary><paramref name="Plausibility"/> is the share of words beyond ASCII that look like a language.</summary>
    private sealed record Candidate(Encoding Encoding, int Known, double Plausibility, double Everyday)
    {
        public bool IsEveryday => Everyday >= MinEveryday;

        public (int, bool, double, bool, bool) Rank => (Known, Encoding == Encoding.UTF8, Plausibility, IsEveryday, Encoding != Gbk);
    }
}
