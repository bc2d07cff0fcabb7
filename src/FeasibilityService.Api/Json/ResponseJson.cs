using System.Buffers;
using System.IO.Pipelines;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Allocations;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Sessions;

namespace FeasibilityService.Api.Json;

/// <summary>How answers, and the JSON that is stored, are written. A member that does not apply is left out.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(Health))]
[JsonSerializable(typeof(FactoryDefinition))]
[JsonSerializable(typeof(Page<FactorySummary>))]
[JsonSerializable(typeof(PowerUnionPage))]
[JsonSerializable(typeof(CheckResult))]
[JsonSerializable(typeof(Page<SessionSummary>))]
[JsonSerializable(typeof(Page<SessionOrder>))]
[JsonSerializable(typeof(ChangeResult))]
[JsonSerializable(typeof(ChangeProblem))]
[JsonSerializable(typeof(Quote))]
[JsonSerializable(typeof(DatedQuote))]
[JsonSerializable(typeof(Page<Allocation>))]
[JsonSerializable(typeof(AllocationJob))]
internal sealed partial class ResponseJson : JsonSerializerContext
{
    private static readonly Lazy<JsonSerializerOptions> Writing = new(
        () => Describe(new JsonSerializerOptions { TypeInfoResolver = Default }));

    /// <summary>Also applied to MVC's options, from which the OpenAPI document takes its names.</summary>
    public static JsonSerializerOptions Describe(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    public static byte[] Write(object value) => JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), Writing.Value);

    /// <summary>
    /// For a value that may be a hundred megabytes. <see cref="Write"/> would leave buffers of twice that in the shared pool.
    /// </summary>
    public static byte[] WriteLarge(object value)
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0, minimumSegmentSize: 16_384));
        JsonSerializer.Serialize(pipe.Writer.AsStream(), value, value.GetType(), Writing.Value);
        pipe.Writer.Complete();
        pipe.Reader.TryRead(out var written);
        return written.Buffer.ToArray();
    }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Writing.Value)!;
}

internal static class Numbers
{
    /// <summary>The same value without trailing zeros, so that equal numbers are written alike.</summary>
    public static decimal Trimmed(this decimal value) =>
        value == 0 ? 0 : value.Scale == 0 ? value : value / 1.0000000000000000000000000000m;

    /// <summary>To the 0.000001 in which loads are reported.</summary>
    public static decimal Reported(this decimal value) => Math.Round(value, 6).Trimmed();
}
