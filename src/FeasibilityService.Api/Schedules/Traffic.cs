using FeasibilityService.Api.Jobs;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FeasibilityService.Api.Schedules;

/// <summary>Knows whether requests are being served, so that a schedule can leave them a core.</summary>
internal sealed class Traffic : IActionModelConvention, IResourceFilter
{
    // A client that sends one request after another needs the core between them too.
    private const int LingerMilliseconds = 100;

    private int _serving;
    private long _busyUntil;

    public bool IsBusy() => Volatile.Read(ref _serving) > 0 || Environment.TickCount64 < Volatile.Read(ref _busyUntil);

    /// <summary>Watches every route but the health probes and those by which a client waits for a job.</summary>
    public void Apply(ActionModel action)
    {
        var isProbe = action.Attributes.Concat(action.Controller.Attributes).OfType<IAllowAnonymous>().Any();
        if (!isProbe && action.ActionMethod.DeclaringType != typeof(JobsController))
            action.Filters.Add(this);
    }

    public void OnResourceExecuting(ResourceExecutingContext context) => Interlocked.Increment(ref _serving);

    public void OnResourceExecuted(ResourceExecutedContext context)
    {
        Volatile.Write(ref _busyUntil, Environment.TickCount64 + LingerMilliseconds);
        Interlocked.Decrement(ref _serving);
    }
}
