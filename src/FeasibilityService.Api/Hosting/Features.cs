using FeasibilityService.Api.Allocations;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Imports;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Solver.Allocation;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Api.Hosting;

/// <summary>The service's parts. All are singletons; a request's own state travels in arguments.</summary>
internal static class Features
{
    public static IServiceCollection AddFeatures(this IServiceCollection services, Settings settings) => services
        .AddSingleton(settings.Limits)
        .AddSingleton(settings.Cache)
        .AddSingleton(settings.Allocations)
        .AddSingleton(TimeProvider.System)
        .AddSingleton<Metrics>()
        .AddSingleton<Compute>()
        .AddSingleton(new Allocator(settings.Limits.SolverVariables))

        .AddSingleton(_ => settings.Postgres is { } postgres ? Database.Postgres(postgres) : Database.Sqlite(settings.Storage.Directory))
        .AddSingleton<ReplyStore>()
        .AddSingleton<FactoryStore>()
        .AddSingleton<SessionStore>()
        .AddSingleton<AllocationStore>()
        .AddHostedService<Housekeeper>()

        .AddSingleton<FactoryCatalog>()
        .AddSingleton<FactoryService>()
        .AddSingleton<PlanChecker>()
        .AddSingleton<SessionLoader>()
        .AddSingleton<SessionWriter>()
        .AddSingleton<SessionQueues>()
        .AddSingleton<SessionService>()
        .AddSingleton<OrderService>()
        .AddSingleton<Uploads>()
        .AddSingleton<ImportService>()
        .AddSingleton<AllocationSignals>()
        .AddSingleton<AllocationService>()
        .AddSingleton<AllocationRunner>()
        .AddHostedService<AllocationWorkers>();
}
