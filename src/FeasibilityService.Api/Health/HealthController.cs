using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FeasibilityService.Api.Health;

/// <summary>The service is up.</summary>
/// <param name="Status">Always `ok`; anything else comes as an error.</param>
internal sealed record HealthAnswer([property: Required] string Status);

[AllowAnonymous]
[Route("health")]
internal sealed class HealthController(HealthCheckService checks, IHostApplicationLifetime lifetime) : ApiController
{
    /// <summary>Is the process alive?</summary>
    /// <response code="200">It is.</response>
    [HttpGet("live")]
    [Answers<HealthAnswer>(200)]
    public Reply Live() => Reply.Json(200, new HealthAnswer("ok"));

    /// <summary>Can this replica serve requests?</summary>
    /// <remarks>Reads from the database and has OR-Tools solve a tiny problem.</remarks>
    /// <response code="200">It can.</response>
    [HttpGet("ready")]
    [Answers<HealthAnswer>(200)]
    public async Task<Reply> Ready()
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
            throw Failures.Overloaded("This replica is shutting down.");

        var report = await checks.CheckHealthAsync(HttpContext.RequestAborted);
        return report.Status == HealthStatus.Healthy
            ? Live()
            : throw report.Entries.Values.Select(entry => entry.Exception).OfType<Exception>().First();
    }

    /// <summary>For monitors that send HEAD. Left out of the document, where it would only repeat the GET.</summary>
    [HttpHead("live")]
    [ApiExplorerSettings(IgnoreApi = true)]
    public Reply LiveHead() => Live();

    /// <inheritdoc cref="LiveHead"/>
    [HttpHead("ready")]
    [ApiExplorerSettings(IgnoreApi = true)]
    public Task<Reply> ReadyHead() => Ready();
}
