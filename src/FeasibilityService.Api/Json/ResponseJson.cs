using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FeasibilityService.Api.Json;

/// <summary>How answers are written. A member that does not apply is left out.</summary>
internal static class ResponseJson
{
    private static readonly JsonSerializerOptions Writing = Describe(new JsonSerializerOptions());

    /// <summary>Also applied to MVC's options, from which the OpenAPI document takes its names.</summary>
    public static JsonSerializerOptions Describe(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    public static byte[] Write(object value) => JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), Writing);

    public static void Write(Stream stream, object value) => JsonSerializer.Serialize(stream, value, value.GetType(), Writing);

    /// <summary>One object with the members of all these, which were written here and share no name. Nothing is parsed.</summary>
    public static byte[] Join(params byte[]?[] objects)
    {
        var filled = objects.OfType<byte[]>().Where(json => json.Length > "{}".Length).ToList();
        var joined = GC.AllocateUninitializedArray<byte>(1 + filled.Sum(json => json.Length - 1));
        var end = 0;
        foreach (var json in filled)
        {
            // Each object starts on the closing brace of the one before, and the two braces become a comma.
            json.CopyTo(joined, end);
            if (end > 0)
                joined[end] = (byte)',';
            end += json.Length - 1;
        }

        return joined;
    }

    /// <summary>Reads what was written here.</summary>
    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Writing)!;
}
