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
            public static async System.Threading.Tasks.Task<string> Run(System.Net.Http.HttpClient http)
            {
                var client = new Generated.Client(http) { BaseUrl = http.BaseAddress.ToString() };
                var factory = await client.PutFactoryAsync("typed", new()
                {
                    Horizon = new() { Start = new(2027, 1, 4), Bucket = Generated.Bucket.Week, Periods = 2 },
                    Machines = [new() { Id = "A", Capacity = 0.3m }],
                    Routings = [new() { Product = "P", Machines = ["A"] }],
                });
                await client.CreateSessionAsync(new() { Id = "typed", FactoryId = factory.Id });
                var quote = await client.QuoteOrderAsync("typed", new() { Product = "P", Quantity = 0.4m });
                try
                {
                    await client.ChangeOrdersAsync("typed", new() { Changes = [new() { Op = Generated.ChangeOp.Add, Product = "P", Quantity = 1 }] });
                    return "accepted";
                }
                catch (Generated.ApiException<Generated.ChangeProblem> refusal)
                {
                    return $"{quote.MaxQuantity} by {quote.EarliestDate:O}; {refusal.Result.Code}, {refusal.Result.Shortfall} short";
                }
            }
        }
        """;

    [Fact]
    public async Task Every_example_works_in_the_order_of_the_page_and_again_afterwards()
    {
        var document = await DocumentAsync();
        var sections = document["tags"].AsArray().Select(tag => (string)tag["name"]).ToList();
        var answers = new Dictionary<string, Answer>();
        var tour = Operations(document).OrderBy(step => sections.IndexOf((string)step.Operation["tags"][0])).ToList();

        foreach (var (method, path, operation) in tour.Concat(tour))
        {
            var answer = await Api.SendAsync($"{method.ToUpperInvariant()} {Target(path, operation)}", Body(operation));
            Assert.True(answer.Status < 300 && operation["responses"][$"{answer.Status}"] is not null, $"{answer.Call}: {answer}");
            answers[(string)operation["operationId"]] = answer;
        }

        answers["Check"].Has("{ 'shortfall': 50 }");
        answers["GetAllocation"].Has("{ 'status': 'succeeded', 'objectiveValue': 50 }");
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
    public async Task A_client_generated_by_NSwag_compiles_and_works()
    {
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
        var code = new CSharpClientGenerator(await OpenApiDocument.FromJsonAsync((await DocumentAsync()).ToJsonString()), settings)
            .GenerateFile();
        var framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System*.dll");

        using var image = new MemoryStream();
        var compiled = CSharpCompilation.Create(
            "Generated",
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(UsesTheClient)],
            framework.Where(path => !path.Contains("Native")).Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)).Emit(image);

        Assert.Empty(compiled.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        var run = Assembly.Load(image.ToArray()).GetType("Caller").GetMethod("Run").CreateDelegate<Func<HttpClient, Task<string>>>();
        Assert.Equal("0.6 by 2027-01-17; capacity-exceeded, 0.4 short", await run(Api.Http));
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

    private async Task<JsonNode> DocumentAsync() => (await Api.ExpectAsync(200, "GET /swagger/v1/swagger.json")).Json;
}
