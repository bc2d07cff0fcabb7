using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core;
using FeasibilityService.Solver;
using FeasibilityService.Storage.Databases;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Health;

/// <summary>The service is up.</summary>
/// <param name="Status">Always `ok`; anything else comes as an error.</param>
internal sealed record HealthAnswer([property: Required] string Status);

[AllowAnonymous]
[Route("health")]
internal sealed class HealthController(Database database, IHostApplicationLifetime lifetime) : ApiController
{
    /// <summary>Is the process alive?</summary>
    /// <response code="200">It is.</response>
    [HttpGet("live")]
    [Answers<HealthAnswer>(200)]
    public Reply Live() => Reply.Json(200, new HealthAnswer("ok"));

    /// <summary>Can this replica serve requests?</summary>
    /// <remarks>Reads from the database and solves a tiny linear program.</remarks>
    /// <response code="200">It can.</response>
    [HttpGet("ready")]
    [Answers<HealthAnswer>(200)]
    public async Task<Reply> Ready()
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
            throw Failures.Overloaded("This replica is shutting down.");

        await database.PingAsync();
        try
        {
            return NativeSolver.IsWorking() ? Live() : throw new SolverException("The LP solver gave a wrong answer to a test problem.");
        }
        catch (Exception fault) when (fault is TypeInitializationException or DllNotFoundException)
        {
            throw new SolverException("The native library of OR-Tools does not load on this platform.");
        }
    }
}
