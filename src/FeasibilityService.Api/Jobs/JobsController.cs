using System.Text.Json;
using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Jobs;

/// <summary>The routes that every kind of job has. A kind's controller adds its POST and a <see cref="JobRoutesAttribute{T}"/>.</summary>
/// <param name="kind">The handler's.</param>
/// <param name="rows">What the rows of its CSV file are, such as "assignments".</param>
internal abstract class JobsController(string kind, string rows) : ApiController
{
    private static readonly WaitValidator Validator = new();

    private JobService Jobs => Service<JobService>();

    /// <summary>List the jobs of this kind</summary>
    /// <response code="200">The jobs, by id and without their results. Generated ids sort by age.</response>
    [HttpGet]
    public async Task<Reply> ListJobs([FromQuery] PageQuery page)
    {
        var (jobs, next) = await page.ByIdAsync(Faults, (after, limit) => Jobs.ListAsync(kind, after, limit), job => job.Key.Id);
        return Reply.Json(200, new Page<JsonElement>(jobs.ConvertAll(job => ResponseJson.Read<JsonElement>(Job.JsonOf(job))), next));
    }

    /// <summary>Get a job, or wait for it</summary>
    /// <remarks>With `Accept: text/csv`, the rows of its result as a file.</remarks>
    /// <param name="id">The job's id.</param>
    /// <param name="summary">True leaves the long lists out of the JSON. Default false.</param>
    /// <response code="200">The job, with its result once it has ended.</response>
    /// <response code="409">CSV was asked for, and it has not succeeded: `no-assignments`, `no-changes` or `no-runs`.</response>
    [HttpGet("{id}")]
    [AnswersCsv]
    [Answers<Problem>(409)]
    public async Task<IActionResult> GetJob(
        [FromRoute] string id, [FromQuery] WaitQuery query, [FromQuery] ExportOptions export, [FromQuery] bool? summary)
    {
        Faults.Validate(Validator, query);
        Faults.ThrowIfAny();

        var asCsv = CsvFile.IsWanted(HttpContext);
        var parts = summary == true && !asCsv ? JobParts.Summary : JobParts.All;
        var job = await Jobs.GetAsync(new JobKey(kind, id), parts, TimeSpan.FromSeconds(query.Wait ?? 0), Aborted);
        if (!asCsv)
            return new JobReply(job);

        // An empty file would pass for an empty plan.
        var status = job.Result.Status.ToString().ToLowerInvariant();
        var lists = job.Result.Details
            ?? throw Failures.Conflict($"no-{rows}", $"The {kind}'s status is {status}, so it has no {rows}. Ask for JSON to see more.");
        var (header, cells) = RowsOf(job, lists);
        return new CsvFile($"{id}-{kind}", header, cells, export);
    }

    /// <summary>Cancel a job</summary>
    /// <param name="id">The job's id.</param>
    /// <response code="200">The job: `cancelled`, or as it had already ended.</response>
    [HttpPost("{id}/cancel")]
    [Idempotent]
    public async Task<IActionResult> CancelJob([FromRoute] string id)
    {
        var reply = new JobReply(await Jobs.CancelAsync(new JobKey(kind, id)));

        // A job with a long result had ended already. Its answer stays as it is, without a copy under the key.
        return reply.IsShort ? await Service<Retries>().RecordAsync(RetryKey, await reply.InOnePieceAsync()) : reply;
    }

    /// <summary>Delete a job</summary>
    /// <remarks>Stops it if it is running. Finished jobs are also deleted after a day.</remarks>
    /// <param name="id">The job's id.</param>
    /// <response code="204">Deleted.</response>
    [HttpDelete("{id}")]
    [ProducesResponseType(204)]
    public async Task<Reply> DeleteJob([FromRoute] string id)
    {
        await Jobs.DeleteAsync(new JobKey(kind, id));
        return Reply.NoContent;
    }

    /// <summary>Queues the job, and answers 202 with its address.</summary>
    protected Task<Reply> EnqueueAsync(NewJob job, Caller caller) => StoreAsync<StoredJob>(
        receipt => Jobs.EnqueueAsync(job, caller, receipt),
        queued => new Reply(202, Job.JsonOf(queued), Location: Reply.PathOf($"{kind}s", queued.Key.Id)));

    /// <summary>The CSV file of a job that has succeeded. Its rows are read from <see cref="LongLists"/> as they are sent.</summary>
    protected abstract (string[] Header, IEnumerable<object?[]> Rows) RowsOf(StoredJob job, byte[] lists);

    private T Service<T>()
        where T : notnull => HttpContext.RequestServices.GetRequiredService<T>();
}
