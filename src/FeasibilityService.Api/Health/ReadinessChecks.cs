using FeasibilityService.Core;
using FeasibilityService.Solver;
using FeasibilityService.Storage.Databases;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FeasibilityService.Api.Health;

/// <summary>Fails with the exception that a request would meet, so that a probe and a client are told the same.</summary>
internal sealed class DatabaseCheck(Database database) : IHealthCheck
{
    // A database that waits for its standby would otherwise keep the probe for as long as it keeps a request.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await database.PingAsync().WaitAsync(Patience, cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (TimeoutException)
        {
            throw new StorageException($"The database has not answered in {Patience.TotalSeconds} seconds.");
        }
    }
}

/// <summary>Has OR-Tools solve a tiny problem, and fails as <see cref="DatabaseCheck"/> does.</summary>
internal sealed class SolverCheck : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            return NativeSolver.IsWorking()
                ? Task.FromResult(HealthCheckResult.Healthy())
                : throw new SolverException("OR-Tools gave a wrong answer to a test problem.");
        }
        catch (Exception fault) when (fault is TypeInitializationException or DllNotFoundException)
        {
            throw new SolverException("The native library of OR-Tools does not load on this platform.");
        }
    }
}
