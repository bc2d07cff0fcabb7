using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Json;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Jobs;

/// <summary>
/// What the answers of all jobs share. Each kind derives its own, with its progress and its result. Every member may be null,
/// because an answer is written in parts: this one when it is read, the others when they are made.
/// </summary>
internal record Job
{
    /// <summary>The job's id.</summary>
    [Required]
    public string? Id { get; init; }

    /// <summary>Where it stands. Running out of time is `failed`, never `infeasible`.</summary>
    [Required]
    public JobStatus? Status { get; init; }

    /// <summary>The factory.</summary>
    [Required]
    public string? FactoryId { get; init; }

    /// <summary>The revision that it works on.</summary>
    [Required]
    public long? FactoryRevision { get; init; }

    /// <summary>The session, if it is of one.</summary>
    public string? SessionId { get; init; }

    /// <summary>The version of the session that it works on.</summary>
    public long? SessionVersion { get; init; }

    /// <summary>True if the session was stale when it was asked for, so that it does not know the factory's latest changes.</summary>
    public bool? Stale { get; init; }

    /// <summary>When it was asked for.</summary>
    public DateTimeOffset? CreatedAt { get; init; }

    /// <summary>When it ended.</summary>
    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>When failed: why.</summary>
    public string? Error { get; init; }

    /// <summary>The answer without its long lists. The stored parts are copied in as they are.</summary>
    public static byte[] JsonOf(StoredJob job)
    {
        var head = new Job
        {
            Id = job.Key.Id,
            Status = job.Result.Status,
            FactoryId = job.Request.FactoryId,
            FactoryRevision = job.Request.FactoryRevision,
            SessionId = job.Request.SessionId,
            SessionVersion = job.Request.SessionVersion,
            Stale = job.Request.IsStale ? true : null,
            CreatedAt = job.CreatedAt,
            FinishedAt = job.FinishedAt,
            Error = job.Result.Error,
        };
        return ResponseJson.Join(ResponseJson.Write(head), job.Progress, job.Result.Summary);
    }
}
