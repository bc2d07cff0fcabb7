using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Http;

/// <summary>What is gathered about one request on its way through.</summary>
internal static class RequestState
{
    /// <summary>The faults found so far. Whoever finishes validating the request calls <see cref="Faults.ThrowIfAny"/>.</summary>
    public static Faults GetFaults(this HttpContext context) => GetOrAdd<Faults>(context);

    public static Remarks GetRemarks(this HttpContext context) => GetOrAdd<Remarks>(context);

    private static T GetOrAdd<T>(HttpContext context)
        where T : class, new()
    {
        if (context.Features.Get<T>() is { } known)
            return known;

        var added = new T();
        context.Features.Set(added);
        return added;
    }
}
