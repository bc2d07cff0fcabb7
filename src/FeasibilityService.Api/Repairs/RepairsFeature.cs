using FeasibilityService.Api.Http;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Jobs;

namespace FeasibilityService.Api.Repairs;

internal sealed class RepairsFeature : Feature
{
    private static readonly TourSection Section = new(
        500, "Repairs", "Propose later dates or overtime for a session that does not fit. This one fits, so it needs neither.");

    public override IEnumerable<TourStep> Steps => JobsFeature.StepsOf<Repair>(Section, """
        { "id": "paper", "sessionId": "paper", "strategy": "overtime", "overtime": [{ "machine": "A", "max": 5, "cost": 2 }] }
        """);

    public override void AddServices(IServiceCollection services) => services.AddSingleton<JobHandler, RepairHandler>();
}
