using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Configuration;
using FluentValidation;

namespace FeasibilityService.Api.Repairs;

/// <summary>What can be checked before the session is looked for.</summary>
internal sealed class RepairValidator : AbstractValidator<RepairRequest>
{
    public RepairValidator(JobSettings settings)
    {
        RuleFor(r => r.SessionId).NotNull().WithMessage("sessionId is required: the session to repair.");
        RuleFor(r => r.Strategy).NotNull().WithMessage("strategy is required: delay or overtime.");
        RuleFor(r => r.Overtime)
            .NotNull()
            .When(r => r.Strategy == RepairStrategy.Overtime)
            .WithMessage("overtime is required with this strategy: a list of { machine, max }, the time that each could work more.");
        RuleFor(r => r.Overtime)
            .Empty()
            .When(r => r.Strategy == RepairStrategy.Delay)
            .WithMessage("overtime goes only with the strategy 'overtime'. To use both, apply one repair and then ask for the other.");
        RuleFor(r => r.TimeLimitSeconds).IsTimeLimit(settings);
    }
}
