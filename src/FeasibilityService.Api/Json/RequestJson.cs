using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using FeasibilityService.Api.Allocations;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Solver.Allocation;

namespace FeasibilityService.Api.Json;

/// <summary>How request bodies are read: strict about members, lenient about spelling.</summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    Converters =
    [
        typeof(IdConverter), typeof(DateConverter), typeof(WordConverter<Bucket>), typeof(WordConverter<Weekday>),
        typeof(WordConverter<Rates>), typeof(WordConverter<ChangeKind>), typeof(WordConverter<Objective>),
    ])]
[JsonSerializable(typeof(FactoryDefinition))]
[JsonSerializable(typeof(CheckRequest))]
[JsonSerializable(typeof(CreateSessionRequest))]
[JsonSerializable(typeof(ChangesRequest))]
[JsonSerializable(typeof(QuoteRequest))]
[JsonSerializable(typeof(RebaseRequest))]
[JsonSerializable(typeof(AllocationRequest))]
internal sealed partial class RequestJson : JsonSerializerContext
{
    /// <summary>
    /// Sound JSON is read in one pass. Only when that fails is it gone through again, to report every fault; what was sound in
    /// it is then returned, so that validation can add its own.
    /// </summary>
    public static object Read(ReadOnlySpan<byte> json, Type type, Faults faults, Limits limits, string path = "")
    {
        JsonTypeInfo contract = Default.GetTypeInfo(type)!;
        json = json.StartsWith("\uFEFF"u8) ? json[3..] : json;
        try
        {
            ListLimits.Check(json, faults, limits);
            try
            {
                return JsonSerializer.Deserialize(json, contract) ?? throw new JsonException();
            }
            catch (JsonException)
            {
                return JsonSerializer.Deserialize(ShapeChecker.SoundPartOf(json, contract, faults, path), contract)
                    ?? throw faults.Fatal(Root(path), "An object is expected.");
            }
        }
        catch (JsonException broken)
        {
            var reason = broken.Message.Split(" LineNumber:")[0].Split(" Change the reader options")[0];
            throw faults.Fatal(
                Root(path), $"This is not valid JSON at line {broken.LineNumber + 1}, byte {broken.BytePositionInLine + 1}. {reason}");
        }
    }

    public static string Root(string path) => path.Length == 0 ? "body" : path;
}
