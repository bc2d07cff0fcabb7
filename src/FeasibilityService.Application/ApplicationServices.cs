using FeasibilityService.Application.Checks;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Listing;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FeasibilityService.Application;

/// <summary>The application's parts. All are singletons; a request's own state travels in arguments.</summary>
public static class ApplicationServices
{
    /// <summary>The host adds the database, the three classes of settings, and a handler for each kind of job.</summary>
    public static IServiceCollection AddApplication(this IServiceCollection services) => services
        .AddSingleton(TimeProvider.System)
        .AddSingleton<Metrics>()
        .AddSingleton<Compute>()

        .AddSingleton<ReplyStore>()
        .AddSingleton<FactoryStore>()
        .AddSingleton<SessionStore>()
        .AddSingleton<JobStore>()
        .AddHostedService<Housekeeper>()

        .AddSingleton<FactoryCatalog>()
        .AddSingleton<FactoryService>()
        .AddSingleton<FactoryWriter>()

        .AddSingleton<PlanChecker>()
        .AddSingleton<SessionLoader>()
        .AddSingleton<SessionWriter>()
        .AddSingleton<SessionQueues>()
        .AddSingleton<OrderLister>()
        .AddSingleton<SessionService>()

        .AddSingleton<JobSignals>()
        .AddSingleton<JobService>()
        .AddSingleton<JobMemory>()
        .AddSingleton<JobRunner>()
        .AddHostedService<JobWorkers>();
}
