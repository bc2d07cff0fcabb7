using System.Text.Json;

namespace FeasibilityService.Storage.Formats;

/// <summary>
/// What a job was asked to do, without its orders. <paramref name="Options"/> are those of its kind, as one of the records
/// beside this one. All are stored as JSON, so a member may be added but never renamed.
/// </summary>
public sealed record StoredJobRequest(
    string FactoryId, long FactoryRevision, string? SessionId, long? SessionVersion, JsonElement Options, double TimeLimitSeconds)
{
    public static JsonElement Pack(object options) => JsonSerializer.SerializeToElement(options, StoredJson.Options);

    public T OptionsAs<T>() => Options.Deserialize<T>(StoredJson.Options)!;

    internal static StoredJobRequest Parse(string json) => JsonSerializer.Deserialize<StoredJobRequest>(json, StoredJson.Options)!;

    internal string ToJson() => JsonSerializer.Serialize(this, StoredJson.Options);
}
