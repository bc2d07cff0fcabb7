using System.Globalization;
using FeasibilityService.Application.Errors;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Http;

/// <summary>A route that works on a session, and goes ahead only at the version in If-Match.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class OnSessionAttribute : Attribute;

internal static class IfMatch
{
    /// <summary>
    /// The versions that the header names, or null for any. Weak tags count too, because a gateway that compresses answers weakens
    /// their ETags.
    /// </summary>
    public static List<long>? VersionsIn(HttpContext context)
    {
        if (context.Request.Headers.IfMatch is not { Count: > 0 } header)
            return null;
        if (EntityTagHeaderValue.TryParseStrictList(header, out var tags))
            return tags.Any(tag => tag.Tag == "*") ? null : [.. tags.Select(VersionIn).OfType<long>()];

        // A bare version is a common slip, and says clearly what is meant.
        return long.TryParse(header, out var version)
            ? [version]
            : throw context.GetFaults().Fatal(
                "If-Match", $"{Faults.Quote(header.ToString())} is not an ETag. Send the version in double quotes, as \"3\".");
    }

    private static long? VersionIn(EntityTagHeaderValue tag) =>
        long.TryParse(tag.Tag.AsSpan().Trim('"'), NumberStyles.None, CultureInfo.InvariantCulture, out var version) ? version : null;
}
