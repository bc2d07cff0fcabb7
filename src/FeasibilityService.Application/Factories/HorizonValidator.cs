using FeasibilityService.Application.Configuration;
using FeasibilityService.Core.Model;
using FluentValidation;

namespace FeasibilityService.Application.Factories;

internal sealed class HorizonValidator : AbstractValidator<HorizonDefinition>
{
    public HorizonValidator(Limits limits)
    {
        RuleFor(h => h.Start)
            .NotNull().WithMessage("start is required: the horizon's first day, such as 2027-01-04.")
            .Must((h, start) => h.Bucket != Bucket.Month || start is null or { Day: 1 })
            .WithMessage(h => $"start is {h.Start:O}. With months it must be the 1st of a month.")
            .Must(
                (h, start) => start is null || !(h.Periods <= limits.Periods)
                    || start.Value.DayNumber + (DaysIn(h.Bucket) * h.Periods) <= DateOnly.MaxValue.DayNumber)
            .WithMessage(h => $"From {h.Start:O} the horizon would run past the year 9999. Start earlier.");
        RuleFor(h => h.Periods)
            .NotNull().WithMessage("periods is required: how many days, weeks or months to plan.")
            .GreaterThan(0).WithMessage("periods is {PropertyValue}. It must be at least 1.")
            .LessThanOrEqualTo(limits.Periods)
                .WithMessage($"periods is {{PropertyValue}}. The limit is {limits.Periods} (Limits:Periods); use longer buckets.");
        When(h => h.Bucket is Bucket.Week or Bucket.Month, () =>
        {
            const string Remedy = "go only with the bucket 'day'. With weeks or months, put the working time into capacity and capacityOn.";
            RuleFor(h => h.Workdays).Null().WithMessage($"workdays {Remedy}");
            RuleFor(h => h.Holidays).Empty().WithMessage($"holidays {Remedy}");
        });
    }

    private static long DaysIn(Bucket? bucket) => bucket switch
    {
        Bucket.Month => 31,
        Bucket.Week => 7,
        _ => 1,
    };
}
