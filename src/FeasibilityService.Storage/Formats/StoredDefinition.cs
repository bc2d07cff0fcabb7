using System.Security.Cryptography;

namespace FeasibilityService.Storage.Formats;

/// <summary>A definition as canonical JSON. Equal content has an equal hash, and is stored once.</summary>
public sealed record StoredDefinition(byte[] Json)
{
    public string Hash { get; } = Convert.ToHexStringLower(SHA256.HashData(Json));
}

// The records below are that JSON. Their names and their order are released: a new member is null at its default, so that a
// factory that does not use it keeps its hash. The JSON is also what a client gets as the definition, and may send again.
internal sealed record StoredFactory(
    StoredTimeUnit? TimeUnit, StoredHorizon? Horizon, IEnumerable<StoredMachine> Machines, IEnumerable<StoredRouting> Routings);

internal sealed record StoredHorizon(
    DateOnly Start, StoredBucket Bucket, int Periods, List<StoredWeekday>? Workdays, List<DateOnly>? Holidays);

internal sealed record StoredMachine(
    string Id, decimal Capacity, int? Units, decimal? Speed, string? Type, bool? Reserve, Dictionary<string, decimal>? CapacityOn);

internal sealed record StoredRouting(
    string Product,
    string? Operation,
    int? Step,
    string[] Machines,
    decimal? Setup,
    decimal? LoadPerUnit,
    decimal? BatchSize,
    bool? Split,
    int? WaitPeriods,
    decimal? Weight,
    bool? Reserve);

internal enum StoredTimeUnit
{
    Hours,
    Minutes,
    Seconds,
}

internal enum StoredBucket
{
    Day,
    Week,
    Month,
}

internal enum StoredWeekday
{
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}
