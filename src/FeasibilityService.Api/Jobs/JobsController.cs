using System.Text.Json;
using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Json;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Jobs;

/// <summary>The routes that every kind of job has. A kind's controller adds its POST and a <see cref="JobRoutesAttribute{T}"/>.</summary>
internal abstract class JobsController(string kind) : ApiController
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
    /// <response code="409">CSV was asked for, and it has not succeeded. For an allocation, the code is `no-assignments`.</response>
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
        return asCsv
            ? await Service<Compute>().RunAsync(job.Result.Details?.Length > 100_000, () => CsvOf(job, export), Aborted)
            : new Reply(200, Job.JsonOf(job));
    }

    /// <summary>Cancel a job</summary>
    /// <param name="id">The job's id.</param>
    /// <response code="200">The job: `cancelled`, or as it had already ended.</response>
    [HttpPost("{id}/cancel")]
    [Idempotent]
    public async Task<Reply> CancelJob([FromRoute] string id)
    {
        var job = await Jobs.CancelAsync(new JobKey(kind, id));
        return await Service<Retries>().RecordAsync(RetryKey, new Reply(200, Job.JsonOf(job)));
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

    /// <exception cref="FailureException">A conflict, unless it has succeeded: an empty file would pass for an empty plan.</exception>
    protected abstract CsvFile CsvOf(StoredJob job, ExportOptions options);

    private T Service<T>()
        where T : notnull => HttpContext.RequestServices.GetRequiredService<T>();
}
