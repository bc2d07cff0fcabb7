using FeasibilityService.Api.Allocations;
using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Health;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Imports;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Api.Repairs;
using FeasibilityService.Api.Schedules;
using FeasibilityService.Api.Sessions;
using FeasibilityService.Application;
using FeasibilityService.Storage.Databases;

namespace FeasibilityService.Api.Startup;

/// <summary>Puts the service together: the application, its database and settings, and the features.</summary>
internal static class Features
{
    public static IReadOnlyList<Feature> All { get; } =
    [
        new FactoriesFeature(),
        new ChecksFeature(),
        new SessionsFeature(),
        new JobsFeature(),
        new AllocationsFeature(),
        new RepairsFeature(),
        new SchedulesFeature(),
        new ImportsFeature(),
        new HealthFeature(),
    ];

    public static IServiceCollection AddFeatures(this IServiceCollection services, Settings settings)
    {
        services
            .AddSingleton(settings.Limits)
            .AddSingleton(settings.Cache)
            .AddSingleton(settings.Allocations)
            .AddSingleton(_ => DatabaseOf(settings))
            .AddApplication();
        foreach (var feature in All)
            feature.AddServices(services);
        return services;
    }

    private static Database DatabaseOf(Settings settings) =>
        settings.Postgres is { } postgres ? Database.Postgres(postgres) : Database.Sqlite(settings.Storage.Directory);
}
