using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Values;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Sessions;

[Route("sessions")]
internal sealed class SessionsController(SessionService sessions, Limits limits) : ApiController
{
    /// <summary>Open a session, or fork one</summary>
    /// <remarks>
    /// A session is a stored plan on one revision of a factory. It stays until it is deleted. With both `copyFrom` and `factoryId` the
    /// fork is on that factory, so that a what-if about capacity leaves the real factory and its sessions alone.
    /// </remarks>
    /// <response code="201">Opened.</response>
    /// <response code="404">`unknown-factory` or `unknown-session`.</response>
    /// <response code="409">`id-taken`, or `invalid-orders`: `errors` names the orders that the other factory could not hold.</response>
    [HttpPost]
    [OnSession]
    [Idempotent]
    [Answers<SessionSummary>(201)]
    [Answers<Problem>(404)]
    [Answers<Problem>(409)]
    public async Task<Reply> CreateSession([FromBody] CreateSessionRequest request)
    {
        // Opening never replaces a session, so If-None-Match has nothing to add. If-Match is about the session that is copied.
        var caller = Caller with { Precondition = new Precondition(Precondition.IfMatch) };
        var id = Faults.NewId(request.Id, limits);
        if (!Faults.Validate(new CreateSessionValidator(), request))
            Faults.ThrowIfAny();

        var source = request.CopyFrom is { } original
            ? await sessions.CopyAsync(original, "copyFrom", caller)
            : await sessions.EmptyAsync(request.FactoryId!, Faults);
        var options = new ForkOptions(source.IsOfSession ? request.FactoryId : null, request.UseReserve, request.AsOf);
        return await StoreAsync<SessionReport>(
            receipt => sessions.CreateAsync(id, source, options, caller, receipt),
            report => Reply.Json(201, SessionSummary.Of(report), report.Session.Version, Reply.PathOf("sessions", id)));
    }

    /// <summary>List sessions</summary>
    /// <param name="explain">False leaves out the shortfall and the bottlenecks of overloaded sessions, which is quicker.</param>
    /// <response code="200">The sessions, by id.</response>
    /// <response code="429">Try again after `Retry-After`.</response>
    [HttpGet]
    [Answers<SessionSummaryPage>(200)]
    [Answers<Problem>(429)]
    public async Task<Reply> ListSessions([FromQuery] bool? explain, [FromQuery] PageQuery page)
    {
        var (ids, next) = await page.ByIdAsync(Faults, sessions.ListIdsAsync, id => id);
        var (reports, busy) = await sessions.JudgeAllAsync(ids, explain ?? true, Aborted);
        return Reply.Json(200, new SessionSummaryPage(reports.ConvertAll(SessionSummary.Of), next, busy.Count > 0 ? busy : null));
    }

    /// <summary>Get a session and its verdict</summary>
    /// <param name="id">The session's id.</param>
    /// <param name="explain">False asks for yes or no alone, which is quicker.</param>
    /// <response code="200">The session.</response>
    [HttpGet("{id}")]
    [OnSession]
    [Answers<SessionSummary>(200)]
    public async Task<Reply> GetSession([FromRoute] string id, [FromQuery] bool? explain) =>
        Summary(await sessions.RunAsync(id, new JudgeSession(explain ?? true), Caller));

    /// <summary>List the power unions with their loads</summary>
    /// <remarks>A union's load is what can go nowhere but to its machines, and to no periods but those asked for.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="useReserve">Include reserve machines and routings. By default, as the session does.</param>
    /// <param name="period">A date in the period to look at. By default the first.</param>
    /// <response code="200">The power unions, as in the paper's figures.</response>
    [HttpGet("{id}/power-unions")]
    [OnSession]
    [Answers<PowerUnionPage>(200)]
    public async Task<Reply> ListSessionPowerUnions(
        [FromRoute] string id,
        [FromQuery] bool? useReserve,
        [FromQuery] string? period,
        [FromQuery] PageQuery page,
        [FromQuery, ListedLast] DateRange range)
    {
        var (unions, version) = await sessions.RunAsync(id, new ListLoads(useReserve, period, range, page.ByPosition(Faults)), Caller);
        return Reply.Json(200, PowerUnionPage.Of(unions), version);
    }

    /// <summary>Move to the factory's newest revision</summary>
    /// <remarks>Keeps every order, also if the session is then overloaded. The body may be left out.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="explain">False asks for yes or no alone, which is quicker.</param>
    /// <response code="200">The session, on the newest revision.</response>
    /// <response code="409">
    /// `invalid-orders`: `errors` names the orders that the new revision could not hold. Nothing has changed.
    /// </response>
    [HttpPost("{id}/rebase")]
    [OnSession]
    [Idempotent]
    [Answers<SessionSummary>(200)]
    [Answers<Problem>(409)]
    public Task<Reply> RebaseSession([FromRoute] string id, [FromQuery] bool? explain, [FromBody] RebaseRequest? request = null)
    {
        Faults.ThrowIfAny();
        var command = new RebaseSession(request?.UseReserve, request?.AsOf, explain ?? true);
        return StoreAsync<SessionReport>(receipt => sessions.RunAsync(id, command, Caller, receipt), Summary);
    }

    /// <summary>Delete a session and its orders</summary>
    /// <param name="id">The session's id.</param>
    /// <response code="204">Deleted.</response>
    [HttpDelete("{id}")]
    [OnSession]
    [ProducesResponseType(204)]
    public async Task<Reply> DeleteSession([FromRoute] string id)
    {
        await sessions.RunAsync(id, new DeleteSession(), Caller);
        return Reply.NoContent;
    }

    private static Reply Summary(SessionReport report) => Reply.Json(200, SessionSummary.Of(report), report.Session.Version);
}
