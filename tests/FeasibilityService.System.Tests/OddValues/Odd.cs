namespace FeasibilityService.SystemTests.OddValues;

/// <summary>The odd values, as JSON text.</summary>
internal static class Odd
{
    private static readonly string[] Shapes = ["null", "[]", "[null]", "{}", "[{}]", "[[]]", "true", "0", "\"\"", "\"x\"", """{"":null}"""];

    private static readonly string[] Numbers =
    [
        "0", "-0", "-1", "0.5", "0.0000001", "1e-28", "1e-400", "0.3333333333333333333333333333333", "1100", "1000000", "2147483647",
        "2147483648", "-2147483648", "3999999999999", "9223372036854775807", "79228162514264337593543950335", "1e29", "1e400",
        "\"NaN\"", "\"Infinity\"", "\"1,5\"", "\"１\"",
    ];

    private static readonly string[] Dates =
    [
        "\"0001-01-01\"", "\"9999-12-31\"", "\"9999-12-01\"", "\"2027-02-30\"", "\"2027-02-28\"", "\"2027-03-02\"", "\"2030-01-01\"",
        "\"0001-01-01T00:00:00+14:00\"", "\"9999-12-31T23:59:59-12:00\"", "\"1/2/3\"", "20270301",
    ];

    private static readonly string[] Texts =
    [
        "\" \"", "\"\\u0000\"", "\"a\\nb\"", "\"\\ud800\"", "\"\\uffff\"", "\"e\\u0301\"", "\"旋盤 😀\"", "\"a/b%2F%\"", "\"..\"", "\"*\"",
        "\"\\\"\"", "\"\\\"-1\\\"\"", "\"{0}\"", "\"a:b,:;=\"", "\"=1+1\"", "\"text/csv\"", "\"multipart/form-data\"", "\"gzip\"", "-1",
        "99999999999999999999", $"\"{new string('x', 200)}\"", $"\"{new string('x', 3000)}\"",
    ];

    /// <summary>Those of the place's own type get past the parser, and so go deepest.</summary>
    public static string[] OfTypeOf(Place place)
    {
        if (place.Schema["enum"] is { } choices)
            return [.. choices.AsArray().Select(choice => choice.ToJsonString()), "99", "\"99\""];

        return (string)place.Schema["type"] switch
        {
            "boolean" => ["true", "false"],
            "integer" or "number" => Numbers,
            "string" when (string)place.Schema["format"] == "date" => Dates,

            // A cell of a file, or an option in the query, may be meant as anything.
            "string" when place.Keys[^1] is int || !place.IsInBody => [.. Texts, .. Numbers, .. Dates],
            "string" => Texts,
            "array" when place.Value is { } list => [$"[{list[0].ToJsonString()},{list[0].ToJsonString()}]", "[]"],
            _ => [],
        };
    }

    public static string[] OfAnyType() => [.. Shapes];
}
