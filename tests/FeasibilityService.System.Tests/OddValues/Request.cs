using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FeasibilityService.SystemTests.OddValues;

/// <summary>
/// A request as one tree, with the members path, query, header and body, so that any of its values can be replaced in the same way.
/// A CSV file is a list of rows. <paramref name="Schema"/> describes the whole tree.
/// </summary>
internal sealed record Request(string Method, string Route, string? MediaType, JsonNode Schema, JsonNode Values)
{
    // Stands in the tree for the odd value, which may be text that no JSON library would write.
    private const string Marker = "<odd>";

    private static readonly string[] ParameterKinds = ["path", "query", "header"];

    private string Odd { get; init; } = "null";

    public static Request FromExample(string method, string route, JsonNode operation)
    {
        var schemas = new JsonObject();
        var values = new JsonObject();
        foreach (var kind in ParameterKinds)
        {
            var parameters = (operation["parameters"]?.AsArray() ?? []).Where(parameter => (string)parameter["in"] == kind).ToList();
            schemas[kind] = new JsonObject { ["properties"] = Members(parameters.Select(p => ((string)p["name"], p["schema"]))) };
            values[kind] = Members(parameters.Select(p => ((string)p["name"], p["example"])));
        }

        foreach (var header in new[] { "Accept", "Content-Type", "Content-Encoding" })
            schemas["header"]["properties"][header] = new JsonObject { ["type"] = "string" };

        var content = operation["requestBody"]?["content"].AsObject().First();
        if (content?.Value is { } body)
        {
            schemas["body"] = body["schema"].DeepClone();
            values["body"] = AsTable(body["example"])?.DeepClone()
                ?? Members(body["schema"]["properties"].AsObject().Select(field => (field.Key, AsTable(field.Value["example"]))));
        }

        return new Request(method.ToUpperInvariant(), route, content?.Key, new JsonObject { ["properties"] = schemas }, values);
    }

    /// <summary>A copy with this value at the place, or with nothing there if it is null.</summary>
    public Request With(object[] place, JsonNode? value)
    {
        var values = Values.DeepClone();
        var parent = place[..^1].Aggregate(values, (node, key) => key is int index ? node[index] : node[(string)key]);
        if (place[^1] is int last)
            parent[last] = value?.DeepClone();
        else if (value is null)
            parent.AsObject().Remove((string)place[^1]);
        else
            parent[(string)place[^1]] = value.DeepClone();
        return this with { Values = values };
    }

    /// <summary>A copy with this JSON text at the place. Outside a JSON body, a string loses its quotes and escapes.</summary>
    public Request WithOdd(object[] place, string json) => With(place, Marker) with { Odd = json };

    public Task<Answer> SendAsync(Client client)
    {
        var path = Texts("path").Aggregate(Route, (filled, part) => filled.Replace($"{{{part.Name}}}", Uri.EscapeDataString(part.Text)));
        var query = string.Join('&', Texts("query").Select(option => $"{option.Name}={Uri.EscapeDataString(option.Text)}"));
        var headers = Texts("header").Select(header => (header.Name, Text: AsHeader(header.Text))).ToArray();
        var content = Content();
        foreach (var (name, text) in headers.Where(header => header.Name.StartsWith("Content-", StringComparison.Ordinal)))
        {
            content?.Headers.Remove(name);
            content?.Headers.TryAddWithoutValidation(name, text);
        }

        return client.SendAsync($"{Method} {path}?{query}", content, headers);
    }

    private static JsonObject Members(IEnumerable<(string Name, JsonNode? Value)> members) =>
        new(members.Where(member => member.Value is not null).Select(member => KeyValuePair.Create(member.Name, member.Value.DeepClone())));

    private static JsonNode? AsTable(JsonNode? example) => example is JsonValue && example.ToString().Contains('\n')
        ? new JsonArray([.. example.ToString().TrimEnd().Split('\n').Select(row => new JsonArray([.. row.Split(',').Select(Cell)]))])
        : example;

    private static JsonNode Cell(string text) => text;

    /// <summary>HTTP clients send only printable ASCII in a header.</summary>
    private static string AsHeader(string text) => text.All(c => c is >= ' ' and <= '~') ? text : Uri.EscapeDataString(text);

    private IEnumerable<(string Name, string Text)> Texts(string part) =>
        (Values[part] as JsonObject ?? []).Select(member => (member.Key, Text(member.Value)));

    private string Text(JsonNode? value) => value switch
    {
        JsonArray rows when rows.All(row => row is JsonArray) =>
            string.Join('\n', rows.Select(row => string.Join(',', row.AsArray().Select(Text)))),
        JsonValue when value.ToString() == Marker => Odd is ['"', .. var quoted, '"'] ? Regex.Unescape(quoted) : Odd,
        _ => $"{value}",
    };

    private HttpContent? Content()
    {
        if (Values["body"] is not { } body)
            return null;
        if (MediaType == "application/json")
            return new StringContent(body.ToJsonString().Replace(Cell(Marker).ToJsonString(), Odd), Encoding.UTF8, MediaType);
        if (body is not JsonObject)
            return new StringContent(Text(body), Encoding.UTF8, MediaType);

        var form = new MultipartFormDataContent();
        foreach (var (name, text) in Texts("body"))
            form.Add(new StringContent(text), name);
        return form;
    }
}
