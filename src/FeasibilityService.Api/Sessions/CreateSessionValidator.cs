using FluentValidation;

namespace FeasibilityService.Api.Sessions;

/// <summary>What can be checked before the factory or the original is looked for.</summary>
internal sealed class CreateSessionValidator : AbstractValidator<CreateSessionRequest>
{
    public CreateSessionValidator() => RuleFor(r => r.FactoryId)
        .NotNull()
        .When(r => r.CopyFrom is null)
        .WithMessage("Give factoryId for an empty session, copyFrom for a fork, or both to fork onto that factory.");
}
