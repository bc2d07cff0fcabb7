using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FeasibilityService.Api.Http;

/// <summary>The authorization policies. A route that names none needs read access for a GET, and otherwise write access.</summary>
internal static class Policies
{
    public const string Read = "read";
    public const string Write = "write";

    /// <summary>True for everyone where the service leaves access to a gateway, and so has no authorization.</summary>
    public static async ValueTask<bool> MayWriteAsync(this HttpContext context) =>
        context.RequestServices.GetService<IAuthorizationService>() is not { } authorization
        || (await authorization.AuthorizeAsync(context.User, context, Write)).Succeeded;
}

/// <summary>A route that is not a GET and yet never stores anything.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class StoresNothingAttribute() : AuthorizeAttribute(Policies.Read);

/// <summary>
/// A route that stores something, unless an argument that is an <see cref="IDryRunOption"/> says so. That can be in the body, so
/// readers are let in as far as binding. There all but a dry run must pass the write policy.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ReadersMayDryRunAttribute() : AuthorizeAttribute(Policies.Read);

/// <summary>Options that can ask for a dry run, which stores nothing, its idempotency key included.</summary>
internal interface IDryRunOption
{
    bool? DryRun { get; }

    static bool IsSetIn(ActionExecutingContext context) =>
        context.ActionArguments.Values.Any(argument => argument is IDryRunOption { DryRun: true });
}
