using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Sessions;

[Route("sessions")]
internal sealed class SessionsController(SessionService sessions) : ApiController
{
    /// <summary>Open a session, or fork one</summary>
    /// <remarks>A session is a stored plan on one revision of a factory. It stays until it is deleted.</remarks>
    /// <response code="201">Opened.</response>
    /// <response code="404">`unknown-factory` or `unknown-session`.</response>
    /// <response code="409">`id-taken`.</response>
    [HttpPost]
    [Idempotent]
    [Answers<SessionSummary>(201)]
    [Answers<Problem>(404)]
    [Answers<Problem>(409)]
    public Task<Reply> CreateSession([FromBody] CreateSessionRequest request) =>
        sessions.CreateAsync(request, Caller.Of(HttpContext));

    /// <summary>List sessions</summary>
    /// <param name="explain">False leaves out the shortfall and the bottlenecks of overloaded sessions, which is quicker.</param>
    /// <response code="200">The sessions, by id.</response>
    [HttpGet]
    [Answers<Page<SessionSummary>>(200)]
    public async Task<Reply> ListSessions([FromQuery] bool? explain, [FromQuery] PageQuery page) =>
        Reply.Json(200, await sessions.ListAsync(page, explain ?? true, new Caller(Faults, Aborted)));

    /// <summary>Get a session and its verdict</summary>
    /// <param name="id">The session's id.</param>
    /// <param name="explain">False asks for yes or no alone, which is quicker.</param>
    /// <response code="200">The session.</response>
    [HttpGet("{id}")]
    [Answers<SessionSummary>(200)]
    public Task<Reply> GetSession([FromRoute] string id, [FromQuery] bool? explain) =>
        sessions.GetAsync(id, explain ?? true, Caller.Of(HttpContext));

    /// <summary>List the power unions with their loads</summary>
    /// <param name="id">The session's id.</param>
    /// <param name="useReserve">Include reserve machines and routings. By default, as the session does.</param>
    /// <param name="period">A date in the period to look at. By default the first.</param>
    /// <response code="200">The power unions, as in the paper's figures.</response>
    [HttpGet("{id}/power-unions")]
    [Answers<PowerUnionPage>(200)]
    public Task<Reply> ListSessionPowerUnions(
        [FromRoute] string id, [FromQuery] bool? useReserve, [FromQuery] string? period, [FromQuery] PageQuery page) =>
        sessions.ListPowerUnionsAsync(id, useReserve, period, page, Caller.Of(HttpContext));

    /// <summary>Move to the factory's newest revision</summary>
    /// <remarks>Keeps every order, also if the session is then overloaded. The body may be left out.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="explain">False asks for yes or no alone, which is quicker.</param>
    /// <response code="200">The session, on the newest revision.</response>
    /// <response code="409">
    /// `invalid-orders`: `errors` names the orders that the new revision could not hold. Nothing has changed.
    /// </response>
    [HttpPost("{id}/rebase")]
    [Idempotent]
    [Answers<SessionSummary>(200)]
    [Answers<Problem>(409)]
    public Task<Reply> RebaseSession([FromRoute] string id, [FromQuery] bool? explain, [FromBody] RebaseRequest? request = null) =>
        sessions.RebaseAsync(id, request ?? new RebaseRequest(), explain ?? true, Caller.Of(HttpContext));

    /// <summary>Delete a session and its orders</summary>
    /// <param name="id">The session's id.</param>
    /// <response code="204">Deleted.</response>
    [HttpDelete("{id}")]
    [ProducesResponseType(204)]
    public Task<Reply> DeleteSession([FromRoute] string id) => sessions.DeleteAsync(id, Caller.Of(HttpContext));
}
