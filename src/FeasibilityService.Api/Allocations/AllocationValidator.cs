using FeasibilityService.Api.Jobs;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Allocation;
using FluentValidation;

namespace FeasibilityService.Api.Allocations;

/// <summary>Which plan an allocation is of. This has to be sound before that plan is looked for.</summary>
internal sealed class AllocationPlanValidator : AbstractValidator<AllocationRequest>
{
    public AllocationPlanValidator()
    {
        RuleFor(r => r.SessionId)
            .Must((r, sessionId) => (sessionId is null) != (r.FactoryId is null))
            .WithMessage("Give exactly one of sessionId, and factoryId with orders.");
        RuleFor(r => r.Orders)
            .Null()
            .When(r => r is { SessionId: not null, FactoryId: null })
            .WithMessage("A session brings its own orders. Leave orders out, or give factoryId instead of sessionId.");
    }
}

/// <summary>The rules among an allocation's options, once useReserve has its default from the session.</summary>
internal sealed class AllocationValidator : AbstractValidator<AllocationRequest>
{
    private const decimal MaxPenalty = 1e9m;

    public AllocationValidator(Factory factory, JobSettings settings)
    {
        const string Range = "is {PropertyValue}. It must be from 0 to 1e9.";
        const string WeightOnly = "goes only with the objective 'weight'. Leave out one of the two.";

        When(r => r.ReservePenalty is not null, () => RuleFor(r => r.ReservePenalty)
            .InclusiveBetween(0, MaxPenalty).WithMessage($"reservePenalty {Range}")
            .Must((r, _) => r.Objective != Objective.Balance).WithMessage($"reservePenalty {WeightOnly}")
            .Must((r, _) => r.UseReserve == true)
                .WithMessage("reservePenalty would have no effect without reserve. Set useReserve to true, or leave it out."));
        When(r => r.LatePenalty is not null, () => RuleFor(r => r.LatePenalty)
            .InclusiveBetween(0, MaxPenalty).WithMessage($"latePenalty {Range}")
            .Must((r, _) => r.Objective != Objective.Balance).WithMessage($"latePenalty {WeightOnly}")
            .Must(_ => factory.Horizon is not null).WithMessage("latePenalty needs dates, and the factory has no horizon. Leave it out.")
            .Must((r, _) => r.UseReserve != true || r.ReservePenalty is not null)
            .WithMessage("With useReserve, latePenalty needs reservePenalty, so that the two can be weighed against each other."));
        RuleFor(r => r.TimeLimitSeconds).IsTimeLimit(settings);
    }
}
