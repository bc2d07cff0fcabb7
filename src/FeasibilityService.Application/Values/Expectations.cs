using System.Collections;
using System.Text.Json;

namespace FeasibilityService.Application.Values;

/// <summary>What a value of each type looks like, for messages.</summary>
public static class Expectations
{
    public static string Of(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        { IsEnum: true } words => $"one of {string.Join(", ", Enum.GetNames(words).Select(JsonNamingPolicy.CamelCase.ConvertName))}",
        var t when t == typeof(string) => "valid text or a number",
        var t when t == typeof(bool) => "true or false",
        var t when t == typeof(int) => "a whole number of at most 9 digits",
        var t when t == typeof(decimal) || t == typeof(double) => "a number such as 12.5, with a point and at most 28 digits before it",
        var t when t == typeof(DateOnly) => "a date that exists, written as 2027-01-31",
        var t when t.IsAssignableTo(typeof(IList)) => "a list in [ ]",
        _ => "an object in { }",
    };
}
