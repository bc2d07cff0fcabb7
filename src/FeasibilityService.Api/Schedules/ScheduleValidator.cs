using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Configuration;
using FluentValidation;

namespace FeasibilityService.Api.Schedules;

/// <summary>What can be checked before the plan is looked for.</summary>
internal sealed class ScheduleValidator : AbstractValidator<ScheduleRequest>
{
    public ScheduleValidator(JobSettings settings)
    {
        RuleFor(r => r.SessionId)
            .Must((r, sessionId) => (sessionId is null) != (r.FactoryId is null))
            .WithMessage("Give exactly one of sessionId and factoryId. A session brings its own factory.");
        RuleFor(r => r.TimeLimitSeconds).IsTimeLimit(settings);
    }
}
