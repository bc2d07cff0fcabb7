using FeasibilityService.Application.Configuration;
using FluentValidation;

namespace FeasibilityService.Api.Jobs;

/// <summary>How long to wait for a job.</summary>
internal sealed class WaitQuery
{
    /// <summary>Seconds to wait for it to end, up to 30. The answer comes as soon as it does.</summary>
    public double? Wait { get; set; }
}

internal sealed class WaitValidator : AbstractValidator<WaitQuery>
{
    private const int MaxSeconds = 30;

    public WaitValidator() => RuleFor(query => query.Wait)
        .Must(wait => wait is null or (>= 0 and <= MaxSeconds))
        .WithMessage($"wait is {{PropertyValue}}. It must be from 0 to {MaxSeconds} seconds.");
}

internal static class JobRules
{
    public static void IsTimeLimit<T>(this IRuleBuilder<T, decimal?> rule, JobSettings settings) => rule
        .Must(seconds => seconds is null || (seconds > 0 && seconds <= settings.MaxSeconds))
        .WithMessage(
            $"timeLimitSeconds is {{PropertyValue}}. It must be above 0 and at most {settings.MaxSeconds} (Allocations:MaxSeconds).");
}
