using FeasibilityService.Api.Http;

namespace FeasibilityService.Api.Health;

internal sealed class HealthFeature : Feature
{
    private static readonly TourSection Section = new(1000, "Health", "For probes. Metrics are at `/metrics`, in the Prometheus format.");

    public override IEnumerable<TourStep> Steps => [new(Section, 10, "Live"), new(Section, 20, "Ready")];

    public override IEnumerable<(Type Type, string Name)> SchemaNames => [(typeof(HealthAnswer), "Health")];

    public override void AddServices(IServiceCollection services) =>
        services.AddHealthChecks().AddCheck<DatabaseCheck>("database").AddCheck<SolverCheck>("solver");
}
