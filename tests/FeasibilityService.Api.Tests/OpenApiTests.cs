using System.IO.Compression;
using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using FeasibilityService.Testing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NJsonSchema.CodeGeneration.CSharp;
using NSwag;
using NSwag.CodeGeneration.CSharp;
using NSwag.CodeGeneration.OperationNameGenerators;

namespace FeasibilityService.Api.Tests;

public sealed class OpenApiTests(HostedService service) : ApiTest(service)
{
    private const string UsesTheClient = """
        public static class Caller
        {
            public static async System.Threading.Tasks.Task<string> Run(System.Net.Http.HttpClient http, string id)
            {
                var client = new Generated.Client(http) { BaseUrl = http.BaseAddress.ToString() };
                var factory = await client.PutFactoryAsync(id, new()
                {
                    Horizon = new() { Start = new(2027, 1, 4), Bucket = Generated.Bucket.Week, Periods = 2 },
                    Machines = [new() { Id = "A", Capacity = 0.3m }],
                    Routings = [new() { Product = "P", Machines = ["A"] }],
                });
                await client.CreateSessionAsync(new() { Id = id, FactoryId = factory.Id });
                var quote = await client.QuoteOrderAsync(id, new() { Product = "P", Quantity = 0.4m });
                await client.PutOrderAsync(id, "a", new() { Product = "P", Quantity = 0.2m, Due = new(2027, 1, 4) });
                await client.CreateAllocationAsync(new() { Id = id, SessionId = id });
                var placed = System.Linq.Enumerable.Single((await client.GetAllocationAsync(id, 30)).Assignments);
                var sessions = System.Linq.Enumerable.Count((await client.ListSessionsAsync()).Items, session => session.Id == id);
                try
                {
                    var add = new Generated.ChangeRequest { Op = Generated.ChangeOp.Add, Product = "P", Quantity = 1 };
                    await client.ChangeOrdersAsync(id, new() { Changes = [add] });
                    return "accepted";
                }
                catch (Generated.ApiException<Generated.ChangeProblem> refusal)
                {
                    return $"{quote.MaxQuantity} by {quote.EarliestDate:O}; {placed.Quantity} on {placed.Machine}; {sessions} session; "
                        + $"{refusal.Result.Code}, {refusal.Result.Shortfall} short";
                }
            }
        }
        """;

    private static readonly string[] Prose = ["description", "summary", "example", "tags"];

    [Fact]
    public async Task Every_example_works_in_the_order_of_the_page_and_again_afterwards()
    {
        var answers = (await TakeTourTwiceAsync("v1")).ToLookup(step => (string)step.Operation["operationId"], step => step.Answer);

        answers["Check"].Last().Has("{ 'shortfall': 50 }");
        answers["GetAllocation"].Last().Has("{ 'status': 'succeeded', 'objectiveValue': 50 }");
        answers["GetRepair"].Last().Has("{ 'status': 'succeeded', 'cost': 0 }");
        answers["GetSchedule"].Last().Has("{ 'outcome': 'onTime' }");
    }

    [Fact]
    public async Task The_gear_shops_examples_get_the_answers_that_are_shown()
    {
        var shown = (await TakeTourTwiceAsync("gear-shop"))
            .Select(step => (step.Answer, Content: step.Operation["responses"][$"{step.Answer.Status}"]["content"]))
            .Select(step => (step.Answer, Example: step.Content?["application/json"]?["example"]))
            .Where(step => step.Example is not null)
            .ToList();

        Assert.Equal(2 * 10, shown.Count);
        Assert.All(shown, step => step.Answer.Has(step.Example));
    }

    [Fact]
    public async Task Every_route_parameter_answer_and_member_is_described()
    {
        var document = await DocumentAsync();

        var undescribed = Operations(document).SelectMany(step => (step.Operation["parameters"]?.AsArray() ?? [])
                .Concat(step.Operation["responses"].AsObject().Select(response => response.Value))
                .Append(step.Operation))
            .Concat(
                document["components"]["schemas"].AsObject().SelectMany(s => s.Value["properties"]?.AsObject().Select(p => p.Value) ?? []))
            .Where(node => string.IsNullOrWhiteSpace((string)(node["summary"] ?? node["description"])));

        Assert.Empty(undescribed.Select(node => node.GetPath()));
    }

    [Fact]
    public async Task Whatever_the_released_document_promised_is_still_there()
    {
        var released = ReleasedDocument();
        var document = await DocumentAsync();

        // A quote may have lines in place of its product, which is therefore no longer required.
        var quote = released["components"]["schemas"]["QuoteRequest"].AsObject();
        quote.Remove("required");
        quote["properties"]["product"].AsObject().Remove("minLength");

        Assert.Empty(Losses(released["components"], document["components"]));
        Assert.Empty(Losses(released["paths"], document["paths"]));
    }

    [Theory]
    [InlineData("released")]
    [InlineData("current")]
    public async Task A_client_generated_by_NSwag_compiles_and_works(string from)
    {
        var document = from == "released" ? ReleasedDocument() : await DocumentAsync();
        var settings = new CSharpClientGeneratorSettings
        {
            GenerateOptionalParameters = true,
            OperationNameGenerator = new SingleClientFromOperationIdOperationNameGenerator(),
            CSharpGeneratorSettings =
            {
                Namespace = "Generated",
                JsonLibrary = CSharpJsonLibrary.SystemTextJson,
                DateType = "System.DateOnly",
            },
        };
        var code = new CSharpClientGenerator(await OpenApiDocument.FromJsonAsync(document.ToJsonString()), settings).GenerateFile();
        var framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System*.dll");

        using var image = new MemoryStream();
        var compiled = CSharpCompilation.Create(
            "Generated",
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(UsesTheClient)],
            framework.Where(path => !path.Contains("Native")).Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)).Emit(image);

        Assert.Empty(compiled.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        var caller = Assembly.Load(image.ToArray()).GetType("Caller");
        var run = caller.GetMethod("Run").CreateDelegate<Func<HttpClient, string, Task<string>>>();
        Assert.Equal("0.6 by 2027-01-17; 0.2 on A; 1 session; capacity-exceeded, 0.6 short", await run(Api.Http, Id));
    }

    private static JsonNode ReleasedDocument()
    {
        var path = Repository.PathOf("tests/FeasibilityService.Api.Tests/Fixtures/openapi-1.0.0.json.gz");
        using var json = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        return JsonNode.Parse(json);
    }

    /// <summary>
    /// Where a document takes back or changes something, prose aside. It may add members, enum values, and parameters after the
    /// released ones, but nothing that is required.
    /// </summary>
    private static IEnumerable<string> Losses(JsonNode released, JsonNode? now)
    {
        var path = released.GetPath();
        return (released, now) switch
        {
            (JsonObject members, JsonObject found) => members
                .Where(member => path.EndsWith(".properties", StringComparison.Ordinal) || !Prose.Contains(member.Key))
                .SelectMany(member => Losses(member.Value, found[member.Key])),
            (JsonArray names, JsonArray found) when path.EndsWith(".required", StringComparison.Ordinal) =>
                names.GetValues<string>().ToHashSet().SetEquals(found.GetValues<string>()) ? [] : [path],
            (JsonArray items, JsonArray found) => items.SelectMany((item, i) => Losses(item, found.ElementAtOrDefault(i))),
            _ => JsonNode.DeepEquals(released, now) ? [] : [path],
        };
    }

    private static IEnumerable<(string Method, string Path, JsonNode Operation)> Operations(JsonNode document) =>
        document["paths"].AsObject().SelectMany(path => path.Value.AsObject().Select(method => (method.Key, path.Key, method.Value)));

    private static string Target(string path, JsonNode operation)
    {
        var given = (operation["parameters"]?.AsArray() ?? [])
            .Where(parameter => parameter["example"] is not null)
            .ToLookup(p => (string)p["in"]);
        return given["path"].Aggregate(path, (filled, parameter) => filled.Replace($"{{{parameter["name"]}}}", $"{parameter["example"]}"))
            + string.Concat(given["query"].Select((parameter, i) => $"{(i == 0 ? '?' : '&')}{parameter["name"]}={parameter["example"]}"));
    }

    private static HttpContent? Body(JsonNode operation)
    {
        if (operation["requestBody"]?["content"].AsObject().First() is not var (type, content))
            return null;
        if (content["example"] is { } example)
            return new StringContent(example.ToString(), Encoding.UTF8, type);

        var form = new MultipartFormDataContent();
        foreach (var (name, field) in content["schema"]["properties"].AsObject().Where(field => field.Value["example"] is not null))
            form.Add(new StringContent((string)field["example"]), name);
        return form;
    }

    private async Task<List<(JsonNode Operation, Answer Answer)>> TakeTourTwiceAsync(string name)
    {
        var document = await DocumentAsync(name);
        var sections = document["tags"].AsArray().Select(tag => (string)tag["name"]).ToList();
        var tour = Operations(document).OrderBy(step => sections.IndexOf((string)step.Operation["tags"][0])).ToList();
        var answers = new List<(JsonNode, Answer)>();
        foreach (var (method, path, operation) in tour.Concat(tour))
        {
            var answer = await Api.SendAsync($"{method.ToUpperInvariant()} {Target(path, operation)}", Body(operation));
            Assert.True(answer.Status < 300 && operation["responses"][$"{answer.Status}"] is not null, $"{answer.Call}: {answer}");
            answers.Add((operation, answer));
        }

        return answers;
    }

    private async Task<JsonNode> DocumentAsync(string name = "v1") =>
        (await Api.ExpectAsync(200, $"GET /swagger/{name}/swagger.json")).Json;
}
