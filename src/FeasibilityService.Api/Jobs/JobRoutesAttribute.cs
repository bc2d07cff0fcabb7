using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Mvc.ApplicationModels;

namespace FeasibilityService.Api.Jobs;

/// <summary>
/// Makes the routes of <see cref="JobsController"/> those of one kind, whose answer is <typeparamref name="T"/>: GetJob becomes
/// GetAllocation, and is documented to give an Allocation.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class JobRoutesAttribute<T> : Attribute, IControllerModelConvention
    where T : Job
{
    public void Apply(ControllerModel controller)
    {
        foreach (var action in controller.Actions.Where(action => action.ActionMethod.DeclaringType == typeof(JobsController)))
        {
            if (action.ActionName == nameof(JobsController.ListJobs))
                action.Filters.Add(new AnswersAttribute<Page<T>>(200));
            else if (action.ActionName != nameof(JobsController.DeleteJob))
                action.Filters.Add(new AnswersAttribute<T>(200));
            action.ActionName = action.ActionName.Replace(nameof(Job), typeof(T).Name, StringComparison.Ordinal);
        }
    }
}
