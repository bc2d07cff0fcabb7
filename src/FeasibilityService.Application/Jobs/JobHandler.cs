using FeasibilityService.Core;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Jobs;

/// <summary>What makes one kind of job. Queue, lease, cancel, long poll and clean-up are the same for all.</summary>
public abstract class JobHandler
{
    /// <summary>A noun such as "allocation". It is stored with each job, and names its errors and its metric.</summary>
    public abstract string Kind { get; }

    /// <summary>About how much memory it takes for each operation of each order. Jobs that would not fit together take turns.</summary>
    public virtual long BytesPerOperation => 500;

    /// <summary>What to try after running out of time, as a sentence.</summary>
    public virtual string TimeLimitRemedy => "Raise timeLimitSeconds.";

    /// <summary>
    /// Runs on a thread of its own. The token ends at the time limit, and when the job is cancelled. To throw then is to fail for
    /// lack of time; a handler that has a best result so far may return that instead.
    /// </summary>
    /// <exception cref="SolverException">The job fails with this message.</exception>
    public abstract JobResult Run(JobRun run, CancellationToken cancellation);
}

/// <summary>One attempt at a job: the plan as it was when the job was asked for, and a way to tell how it is going.</summary>
public sealed class JobRun(
    StoredJobRequest request, Factory factory, IReadOnlyList<Order> orders, Action<Func<byte[]>> report, CancellationToken stopped)
{
    public StoredJobRequest Request => request;

    public Factory Factory => factory;

    /// <summary>The session's orders, and then those of the request.</summary>
    public IReadOnlyList<Order> Orders => orders;

    /// <summary>Where an order stood in the request. Null for one of the session's.</summary>
    public int? IndexInRequest(int order)
    {
        var first = request.SessionId is null ? 0 : request.SessionOrders;
        return order >= first ? order - first : null;
    }

    /// <summary>Ends only when no result is wanted any more. For a handler that keeps to the time limit by itself.</summary>
    public CancellationToken Stopped => stopped;

    /// <summary>
    /// Says what clients see while it runs: a JSON object, whose members join the job's. Cheap enough for an inner loop, because
    /// only the latest is written, twice a second and on another thread.
    /// </summary>
    public void Report(Func<byte[]> progress) => report(progress);
}
