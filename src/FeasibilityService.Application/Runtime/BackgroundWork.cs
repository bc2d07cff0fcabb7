using Microsoft.Extensions.Hosting;

namespace FeasibilityService.Application.Runtime;

/// <summary>
/// Work that begins once the server listens, so that a start that is refused has claimed and pruned nothing. The host does not
/// watch work that begins this late: it has to handle its own failures.
/// </summary>
internal abstract class BackgroundWork : BackgroundService, IHostedLifecycleService
{
    public sealed override Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => base.StartAsync(CancellationToken.None);

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
