using System.Buffers;
using System.Text;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Application.Values;

/// <summary>Ids are case-sensitive, printable text, trimmed and in normalisation form C.</summary>
public static class Ids
{
    public static string Normalise(string text)
    {
        text = text.Trim();

        // Normalize throws on U+FFFE and on half a surrogate pair. Check refuses those.
        return Ascii.IsValid(text) || !IsPrintable(text) ? text : text.Normalize(NormalizationForm.FormC);
    }

    public static string Generate() => Guid.CreateVersion7().ToString("N");

    /// <summary>Reports an id that is missing, empty, too long or not printable.</summary>
    public static bool CheckId(this Faults faults, string? id, Place place, string member, Limits limits)
    {
        if (id is { Length: > 0 } && id.Length <= limits.IdLength && IsPrintable(id))
            return true;

        var length = id?.EnumerateRunes().Count();
        var fault = id switch
        {
            null => "is required.",
            "" => "is empty. An id needs at least one character that is not a space.",
            _ when !IsPrintable(id) => "has a control character, such as a tab or a line break. Remove it.",
            _ when length > limits.IdLength => $"has {length} characters. The limit is {limits.IdLength} (Limits:IdLength).",
            _ => null,
        };
        if (fault is not null)
            faults.Add(place[member], id is { Length: > 0 } ? $"{Faults.Quote(id)} {fault}" : $"{member} {fault}");
        return fault is null;
    }

    /// <summary>The id of a new factory, session or job, generated if the request has none.</summary>
    public static string NewId(this Faults faults, string? id, Limits limits)
    {
        if (id is "." or "..")
            faults.Add("id", $"'{id}' cannot be part of a URL. Choose another id.");
        else if (id is not null)
            faults.CheckId(id, Place.Root, "id", limits);
        return id ?? Generate();
    }

    public static bool IsPrintable(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyExceptInRange(' ', '~'))
            return true;

        for (int used; !text.IsEmpty; text = text[used..])
        {
            if (Rune.DecodeFromUtf16(text, out var rune, out used) != OperationStatus.Done || Rune.IsControl(rune) || rune.Value == 0xFFFE)
                return false;
        }

        return true;
    }
}
