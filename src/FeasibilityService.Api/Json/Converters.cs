using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FeasibilityService.Application.Values;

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
    private const int MaxKeptLength = 64;

    private static readonly string?[] Recent = new string?[1 << 14];

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.String || reader.ValueIsEscaped || reader.ValueSpan.Length > MaxKeptLength)
            return IdConverter.Read(ref reader);

        var hash = default(HashCode);
        hash.AddBytes(reader.ValueSpan);
        ref var slot = ref Recent[hash.ToHashCode() & (Recent.Length - 1)];
        if (slot is { } known && Ascii.Equals(reader.ValueSpan, known))
            return known;

        var id = IdConverter.Read(ref reader);
        slot = id;
        return id;
    }
}

internal sealed class DateConverter : ReadingConverter<DateOnly>
{
    public override DateOnly Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Span<char> text = stackalloc char[128];
        var isShortText = reader.TokenType == JsonTokenType.String && reader.ValueSpan.Length <= text.Length;
        return isShortText && IsoDate.Parse(text[..reader.CopyString(text)]) is { } date ? date : throw new JsonException();
    }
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

/// <summary>Reads every enum with its <see cref="WordConverter{T}"/>.</summary>
internal sealed class WordConverters : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(WordConverter<>).MakeGenericType(typeToConvert))!;
}
