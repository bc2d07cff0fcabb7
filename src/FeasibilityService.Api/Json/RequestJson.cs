using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;

namespace FeasibilityService.Api.Json;

/// <summary>How request bodies are read: strict about members, lenient about spelling.</summary>
internal static class RequestJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        Converters = { new IdConverter(), new DateConverter(), new WordConverters() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { ShareProductIds } },
    };

    /// <summary>
    /// Sound JSON is read in one pass. Only when that fails is it gone through again, to report every fault; what was sound in
    /// it is then returned, so that validation can add its own.
    /// </summary>
    public static object Read(ReadOnlySpan<byte> json, Type type, Faults faults, Limits limits, Place place = default)
    {
        var contract = Options.GetTypeInfo(type);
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
                return JsonSerializer.Deserialize(ShapeChecker.SoundPartOf(json, contract, faults, place), contract)
                    ?? throw faults.Fatal(place, "An object is expected.");
            }
        }
        catch (JsonException broken)
        {
            var reason = broken.Message.Split(" LineNumber:")[0].Split(" Change the reader options")[0];
            throw faults.Fatal(
                place, $"This is not valid JSON at line {broken.LineNumber + 1}, byte {broken.BytePositionInLine + 1}. {reason}");
        }
    }

    private static void ShareProductIds(JsonTypeInfo contract)
    {
        if (contract.Type.IsAssignableTo(typeof(OrderTerms)))
            contract.Properties.Single(member => member.Name == "product").CustomConverter = new RepeatedIdConverter();
    }
}
