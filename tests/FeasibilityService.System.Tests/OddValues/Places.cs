using System.Text.Json.Nodes;

namespace FeasibilityService.SystemTests.OddValues;

/// <summary>Where a value can stand in a request. <paramref name="Value"/> is null if it is an optional one that is left out.</summary>
internal sealed record Place(object[] Keys, JsonNode Schema, JsonNode? Value)
{
    public string Name => string.Join('.', Keys);

    public bool IsInBody => Keys is ["body", ..];
}

/// <summary>Finds a request's places by its schema, and makes up ordinary values for them.</summary>
internal sealed class Places(JsonNode document, IEnumerable<Request> examples, Random random)
{
    // A Monday and a 1st, so that it can start any kind of horizon.
    private const string Date = "2027-03-01";

    private readonly Request[] _examples = [.. examples];

    /// <summary>Of a list, only the first item. Of a file, the cells of the header and the first row.</summary>
    public List<Place> Of(Request request) => [.. Within(new Place([], request.Schema, request.Values)).Where(IsValue)];

    /// <summary>An example of the same schema or name, or else something of the right type, with only its required members.</summary>
    public JsonNode Ordinary(JsonNode schema, string name)
    {
        schema = Resolve(schema);
        if (_examples.FirstOrDefault(example => example.Schema["properties"]["body"] is { } body && Resolve(body) == schema) is { } whole)
            return whole.Values["body"].DeepClone();
        if (schema["enum"] is JsonArray choices)
            return choices[random.Next(choices.Count)].DeepClone();

        return (string)schema["type"] switch
        {
            "boolean" => false,
            "integer" or "number" => random.Next(1, 4),
            "array" => new JsonArray(Ordinary(schema["items"], name)),
            "string" => _examples.SelectMany(example => TextsNamed(example.Values, name.TrimEnd('s'))).FirstOrDefault(Date),
            _ when schema["additionalProperties"] is JsonObject values => new JsonObject { [Date] = Ordinary(values, name) },
            _ => new JsonObject((schema["required"]?.AsArray() ?? []).Select(required => (string)required)
                .Select(member => KeyValuePair.Create(member, Ordinary(schema["properties"][member], member)))),
        };
    }

    private static bool IsValue(Place place) => place.IsInBody || place.Keys.Length > 1;

    private static IEnumerable<string> TextsNamed(JsonNode? node, string name, bool isNamed = false) => node switch
    {
        JsonObject members => members.SelectMany(member => TextsNamed(member.Value, name, member.Key.TrimEnd('s') == name)),
        JsonArray items => items.SelectMany(item => TextsNamed(item, name, isNamed)),
        _ => isNamed ? [$"{node}"] : [],
    };

    private IEnumerable<Place> Within(Place place)
    {
        var schema = place.Schema;
        IEnumerable<(object Key, JsonNode Schema, JsonNode? Value)> children = place.Value switch
        {
            JsonObject members when schema["properties"] is JsonObject properties =>
                properties.Select(property => ((object)property.Key, property.Value, members[property.Key])),
            JsonObject entries => entries.Take(1).Select(entry => ((object)entry.Key, schema["additionalProperties"], entry.Value)),
            JsonArray items when schema["items"] is { } item => items.Take(1).Select(first => ((object)0, item, first)),
            JsonArray table => table.Take(table[0] is JsonArray ? 2 : table.Count).Select((part, index) => ((object)index, schema, part)),
            _ => [],
        };
        return children
            .SelectMany(child => Within(new Place([.. place.Keys, child.Key], Resolve(child.Schema), child.Value)))
            .Prepend(place);
    }

    private JsonNode Resolve(JsonNode schema)
    {
        var reference = (string?)(schema["allOf"]?[0] ?? schema)["$ref"];
        return reference is null ? schema : document["components"]["schemas"][reference.Split('/')[^1]];
    }
}
