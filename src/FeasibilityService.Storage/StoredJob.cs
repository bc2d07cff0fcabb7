using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Storage;

/// <summary>Where a job stands. All but the first two are final.</summary>
public enum JobStatus
{
    Queued,
    Running,
    Succeeded,
    Infeasible,
    Failed,
    Cancelled,
}

/// <summary>Names a job. Each kind, such as "allocation", has ids of its own.</summary>
public readonly record struct JobKey(string Kind, string Id);

/// <summary>
/// How a job ended. <paramref name="Summary"/> holds the short members of its answer and <paramref name="Details"/> the long
/// lists. Each is a JSON object that is sent without being parsed; the lists may be packed with gzip.
/// </summary>
public sealed record JobResult(JobStatus Status, string? Error = null, byte[]? Summary = null, byte[]? Details = null);

/// <summary>How much of a job's result to read.</summary>
public enum JobParts
{
    None,
    Summary,
    All,
}

/// <summary>A job. <paramref name="Progress"/> is a JSON object while it runs. <paramref name="Result"/> has what was read.</summary>
public sealed record StoredJob(
    JobKey Key, StoredJobRequest Request, DateTimeOffset? CreatedAt, DateTimeOffset? FinishedAt, byte[]? Progress, JobResult Result);

/// <summary>The plan as it was when the job was asked for: the hash of the factory's definition, and one block of orders.</summary>
public sealed record JobInput(string Hash, byte[] Orders);

/// <summary>The right to run a job. It lapses unless renewed, and another worker then takes over.</summary>
public sealed record JobLease(JobKey Key, string Token, int Attempt, StoredJobRequest Request, JobInput Input);
