using FeasibilityService.Api.Http;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Jobs;

namespace FeasibilityService.Api.Allocations;

internal sealed class AllocationsFeature : Feature
{
    private static readonly TourSection Section =
        new(400, "Allocations", "Assign a plan to machines in the background. The result is that of example 5.");

    public override IEnumerable<TourStep> Steps => JobsFeature.StepsOf<Allocation>(Section, """{ "id": "paper", "sessionId": "paper" }""");

    public override void AddServices(IServiceCollection services) => services.AddSingleton<JobHandler, AllocationHandler>();
}
