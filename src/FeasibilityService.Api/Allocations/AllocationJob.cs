using System.Text;
using FeasibilityService.Api.Json;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Allocations;

/// <summary>What an allocation was asked to do, without its orders. Stored as JSON, so a member may be added but never renamed.</summary>
internal sealed record AllocationJob(
    string FactoryId, long FactoryRevision, string? SessionId, long? SessionVersion, AllocationOptions Options, double TimeLimitSeconds)
{
    public static AllocationJob Parse(string json) => ResponseJson.Read<AllocationJob>(Encoding.UTF8.GetBytes(json));

    /// <summary>The allocation as the client sees it, with its result if that was read.</summary>
    public static Allocation View(StoredAllocation stored)
    {
        var result = stored.Result is null ? new Allocation() : ResponseJson.Read<Allocation>(stored.Result);
        return Parse(stored.Request).Describe(result, stored.Id, stored.Status) with
        {
            Stage = stored.Stage is null ? null : Enum.Parse<AllocationStage>(stored.Stage),
            CreatedAt = stored.CreatedAt,
            FinishedAt = stored.FinishedAt,
        };
    }

    public string ToJson() => Encoding.UTF8.GetString(ResponseJson.Write(this));

    public Allocation Describe(Allocation result, string id, AllocationStatus status) =>
        result with
        {
            Id = id,
            Status = status,
            FactoryId = FactoryId,
            FactoryRevision = FactoryRevision,
            SessionId = SessionId,
            SessionVersion = SessionVersion,
        };
}
