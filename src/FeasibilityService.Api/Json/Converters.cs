using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using FeasibilityService.Api.Http;

namespace FeasibilityService.Api.Json;

/// <summary>Request contracts are only read through these converters; <see cref="ResponseJson"/> does all writing.</summary>
internal abstract class ReadingConverter<T> : JsonConverter<T>
{
    public sealed override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => throw new NotSupportedException();
}

/// <summary>All text in a request is an id of some kind. A number counts as written.</summary>
internal sealed class IdConverter : ReadingConverter<string>
{
    public static string Read(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.Number ? Encoding.UTF8.GetString(reader.ValueSpan) : Ids.Normalise(reader.GetString()!);

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Read(ref reader);

    public override string ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString()!;
}

/// <summary>
/// For product ids, of which a large plan repeats a few thousand: one that was read lately costs no allocation. Threads share the
/// table without a lock, since a slot only ever holds some whole string.
/// </summary>
internal sealed class RepeatedIdConverter : ReadingConverter<string>
{
    private const int LongestKept = 64;

    private static readonly string?[] Recent = new string?[1 << 14];

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.String || reader.ValueIsEscaped || reader.ValueSpan.Length > LongestKept)
            return IdConverter.Read(ref reader);

        var hash = default(HashCode);
        hash.AddBytes(reader.ValueSpan);
        ref var slot = ref Recent[hash.ToHashCode() & (Recent.Length - 1)];
        return slot is { } known && Ascii.Equals(reader.ValueSpan, known) ? known : slot = IdConverter.Read(ref reader);
    }
}

/// <summary>An ISO date. Of a date-time, the date counts as written, whatever the time zone.</summary>
internal sealed partial class DateConverter : ReadingConverter<DateOnly>
{
    public static DateOnly? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return text is [_, _, _, _, '-', _, _, '-', _, _, ..] && (text.Length == 10 || Time().IsMatch(text[10..]))
            && DateOnly.TryParseExact(text[..10], "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                ? date
                : null;
    }

    public override DateOnly Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Span<char> text = stackalloc char[128];
        var isShortText = reader.TokenType == JsonTokenType.String && reader.ValueSpan.Length <= text.Length;
        return isShortText && Parse(text[..reader.CopyString(text)]) is { } date ? date : throw new JsonException();
    }

    [GeneratedRegex(@"^[Tt ]([01][0-9]|2[0-3]):[0-5][0-9](:([0-5][0-9]|60)([.,][0-9]+)?)? ?([Zz]|[+-][0-9]{2}(:?[0-9]{2})?)?$")]
    private static partial Regex Time();
}

/// <summary>One of an enum's names, in any letter case. The built-in converter would also take numbers and lists of names.</summary>
internal sealed class WordConverter<T> : ReadingConverter<T>
    where T : struct, Enum
{
    private static readonly (byte[] Name, T Value)[] Words =
    [
        .. Enum.GetValues<T>().Select(value => (Encoding.ASCII.GetBytes(value.ToString()), value)),
    ];

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        foreach (var (name, value) in Words)
        {
            if (reader.TokenType == JsonTokenType.String && Ascii.EqualsIgnoreCase(name, reader.ValueSpan))
                return value;
        }

        throw new JsonException();
    }
}

/// <summary>What a value of each type looks like, for messages.</summary>
internal static class Expectations
{
    public static string Of(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        { IsEnum: true } words => $"one of {string.Join(", ", Enum.GetNames(words).Select(JsonNamingPolicy.CamelCase.ConvertName))}",
        var t when t == typeof(string) => "valid text or a number",
        var t when t == typeof(bool) => "true or false",
        var t when t == typeof(int) => "a whole number of at most 9 digits",
        var t when t == typeof(decimal) || t == typeof(double) => "a number such as 12.5, with a point and at most 28 digits before it",
        var t when t == typeof(DateOnly) => "a date that exists, written as 2027-01-31",
        { IsGenericType: true } t when t.GetGenericTypeDefinition() == typeof(List<>) => "a list in [ ]",
        _ => "an object in { }",
    };
}
