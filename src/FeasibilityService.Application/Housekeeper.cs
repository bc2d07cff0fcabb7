using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Storage;
using Microsoft.Extensions.Logging;

namespace FeasibilityService.Application;

/// <summary>Prunes expired keys, old jobs and unused definitions, from the start on. Safe on every replica at once.</summary>
internal sealed partial class Housekeeper(
    ReplyStore replies,
    JobStore jobs,
    FactoryStore factories,
    JobSettings settings,
    TimeProvider time,
    ILogger<Housekeeper> log) : BackgroundWork
{
    // Short transactions, so that requests get their turn at the database.
    private const int RepliesAtOnce = 2000;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(1), time);
        do
        {
            try
            {
                while (await replies.PruneAsync(RepliesAtOnce) == RepliesAtOnce)
                    stoppingToken.ThrowIfCancellationRequested();
                await jobs.PruneAsync(TimeSpan.FromHours(settings.KeepHours), settings.KeepCount);
                await factories.PruneAsync();
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                LogPostponed(failure.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Pruning is postponed: {Reason}")]
    private partial void LogPostponed(string reason);
}
