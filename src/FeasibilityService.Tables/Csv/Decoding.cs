using System.Text;

namespace FeasibilityService.Tables.Csv;

internal enum Certainty
{
    Sure,

    /// <summary>The likeliest encoding, where only the reader of the text could be sure.</summary>
    Guessed,

    /// <summary>The encoding is known, and some bytes are not valid in it.</summary>
    Damaged,

    /// <summary>Nothing tells which encoding it is, so only ASCII can be trusted.</summary>
    Unsure,
}

/// <summary>The encoding of a text file. A doubt about it counts only where it touches a cell that is needed.</summary>
internal sealed record Decoding(Encoding Encoding, Certainty Certainty)
{
    public string Name => Encoding.CodePage switch
    {
        932 => "Shift_JIS",
        936 => "GBK",
        1252 => "Windows-1252",
        _ => Encoding.WebName.ToUpperInvariant(),
    };

    public string? Guess => Certainty == Certainty.Guessed
        ? $"the encoding was taken to be {Name}, but the text would make sense in another. If the ids look wrong, save it as CSV UTF-8."
        : null;

    public string? DoubtAbout(string text) => Certainty switch
    {
        Certainty.Damaged when text.Contains('\uFFFD', StringComparison.Ordinal) =>
            $"The file has bytes that are not valid {Name}. Type the cell again. Or give the right ?encoding=.",
        Certainty.Unsure when !Ascii.IsValid(text) =>
            "The file's encoding is not clear. Save it as CSV UTF-8. Or name it, as in ?encoding=windows-1252, shift_jis or gbk.",
        _ => null,
    };
}
