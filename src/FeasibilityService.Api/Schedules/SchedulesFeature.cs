using FeasibilityService.Api.Http;
using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Jobs;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Schedules;

internal sealed class SchedulesFeature : Feature
{
    private static readonly TourSection Section =
        new(600, "Schedules", "Prove a yes with runs that the shop can follow. Example 5 fits, once its orders are split over machines.");

    public override IEnumerable<TourStep> Steps =>
        JobsFeature.StepsOf<Schedule>(Section, """{ "id": "paper", "sessionId": "paper", "timeLimitSeconds": 1 }""");

    public override void AddServices(IServiceCollection services)
    {
        services.AddSingleton<JobHandler, ScheduleHandler>().AddSingleton<Traffic>();
        services.AddOptions<MvcOptions>().Configure<Traffic>((mvc, traffic) => mvc.Conventions.Add(traffic));
    }
}
