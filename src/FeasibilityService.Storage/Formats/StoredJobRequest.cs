using System.Text.Json;

namespace FeasibilityService.Storage.Formats;

/// <summary>
/// What a job was asked to do, without its orders. <paramref name="Options"/> are those of its kind, as one of the records
/// beside this one. All are stored as JSON, so a member may be added but never renamed.
/// </summary>
public sealed record StoredJobRequest(
    string FactoryId, long FactoryRevision, string? SessionId, long? SessionVersion, JsonElement Options, double TimeLimitSeconds)
{
    /// <summary>How many of its orders are the session's. Null for a job of release 1.0.0, where all or none were.</summary>
    public int? SessionOrders { get; init; }

    /// <summary>Whether the session's factory had a newer revision already.</summary>
    public bool IsStale { get; init; }

    /// <summary>The operations of all its orders together, which tell how large it is.</summary>
    public long Operations { get; init; }

    public static JsonElement Pack(object options) => JsonSerializer.SerializeToElement(options, StoredJson.Options);

    public T OptionsAs<T>() => Options.Deserialize<T>(StoredJson.Options)!;

    internal static StoredJobRequest Parse(string json) => JsonSerializer.Deserialize<StoredJobRequest>(json, StoredJson.Options)!;

    internal string ToJson() => JsonSerializer.Serialize(this, StoredJson.Options);
}
