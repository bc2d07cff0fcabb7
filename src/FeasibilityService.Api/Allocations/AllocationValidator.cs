using FeasibilityService.Api.Hosting;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Allocation;
using FluentValidation;

namespace FeasibilityService.Api.Allocations;

/// <summary>The rules among an allocation's options, once useReserve has its default from the session.</summary>
internal sealed class AllocationValidator : AbstractValidator<AllocationRequest>
{
    private const decimal LargestPenalty = 1e9m;

    public AllocationValidator(Factory factory, AllocationSettings settings)
    {
        const string Range = "is {PropertyValue}. It must be from 0 to 1e9.";
        const string WeightOnly = "goes only with the objective 'weight'. Leave out one of the two.";

        When(r => r.ReservePenalty is not null, () => RuleFor(r => r.ReservePenalty)
            .InclusiveBetween(0, LargestPenalty).WithMessage($"reservePenalty {Range}")
            .Must((r, _) => r.Objective != Objective.Balance).WithMessage($"reservePenalty {WeightOnly}")
            .Must((r, _) => r.UseReserve == true)
                .WithMessage("reservePenalty would have no effect without reserve. Set useReserve to true, or leave it out."));
        When(r => r.LatePenalty is not null, () => RuleFor(r => r.LatePenalty)
            .InclusiveBetween(0, LargestPenalty).WithMessage($"latePenalty {Range}")
            .Must((r, _) => r.Objective != Objective.Balance).WithMessage($"latePenalty {WeightOnly}")
            .Must(_ => factory.Horizon is not null).WithMessage("latePenalty needs dates, and the factory has no horizon. Leave it out.")
            .Must((r, _) => r.UseReserve != true || r.ReservePenalty is not null)
            .WithMessage("With useReserve, latePenalty needs reservePenalty, so that the two can be weighed against each other."));
        RuleFor(r => r.TimeLimitSeconds)
            .Must(seconds => seconds is null || (seconds > 0 && seconds <= settings.MaxSeconds))
            .WithMessage(
                $"timeLimitSeconds is {{PropertyValue}}. It must be above 0 and at most {settings.MaxSeconds} (Allocations:MaxSeconds).");
    }
}
