using System.Globalization;
using System.Text.RegularExpressions;
using FeasibilityService.Application.Errors;
using Microsoft.Net.Http.Headers;

namespace FeasibilityService.Api.Http;

/// <summary>A route that works on a session, and goes ahead only at the version in If-Match.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class OnSessionAttribute : Attribute;

/// <summary>Reads If-Match and If-None-Match.</summary>
internal static partial class Preconditions
{
    public static Precondition Of(HttpContext context)
    {
        var ifMatch = TagsIn(context, HeaderNames.IfMatch);

        // An answer can change while its tag stays, as when a session becomes stale. So no GET is answered with 304.
        var ifNoneMatch = HttpMethods.IsGet(context.Request.Method) ? null : TagsIn(context, HeaderNames.IfNoneMatch);
        return ifMatch is null && ifNoneMatch is null ? Precondition.None : new Precondition(ifMatch, ifNoneMatch);
    }

    private static Tags? TagsIn(HttpContext context, string name)
    {
        if (context.Request.Headers[name] is not { Count: > 0 } header)
            return null;
        if (EntityTagHeaderValue.TryParseStrictList(header, out var tags))
            return tags.Any(tag => tag.Tag == "*") ? Tags.Any : new Tags([.. tags.Select(NumberIn).OfType<long>()]);

        // A bare number is a common slip, and says clearly what is meant.
        return long.TryParse(header, out var number)
            ? new Tags([number])
            : throw context.GetFaults().Fatal(
                name, $"{Faults.Quote(header.ToString())} is not an ETag. Send the version in double quotes, as \"3\".");
    }

    private static long? NumberIn(EntityTagHeaderValue tag) =>
        long.TryParse(Tag().Match(tag.Tag.ToString()).Groups[1].ValueSpan, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>A gateway that compresses an answer weakens its tag, as nginx does, or appends the coding, as Apache does.</summary>
    [GeneratedRegex("""^"([0-9]+)(?:--?(?:gzip|br|deflate|zstd))?"$""")]
    private static partial Regex Tag();
}
