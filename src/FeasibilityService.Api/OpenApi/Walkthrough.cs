using System.Text.Json.Nodes;
using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.OpenApi;

/// <summary>
/// Orders the routes as a tour of the paper, and gives each an example that works when the ones above it have been executed.
/// </summary>
/// <remarks>Swagger UI shows a section's routes in the order in which their paths first appear in the whole document.</remarks>
internal sealed class Walkthrough : IDocumentFilter
{
    private const string Example1 = """
        { "machines": [{ "id": "A", "capacity": 10 }, { "id": "B", "capacity": 50 }, { "id": "C", "capacity": 10 }],
          "routings": [{ "product": "1", "machines": ["A", "B"] }, { "product": "2", "machines": ["B", "C"] }] }
        """;

    private const string Example5 = """
        { "machines": [{ "id": "A", "capacity": 10 }, { "id": "B", "capacity": 50 },
                       { "id": "C", "capacity": 50 }, { "id": "D", "capacity": 10 }],
          "routings": [{ "product": "1", "machines": ["A"] }, { "product": "1", "machines": ["B"], "weight": 2 },
                       { "product": "2", "machines": ["B"], "weight": 1 }, { "product": "2", "machines": ["C"] },
                       { "product": "3", "machines": ["C", "D"] }] }
        """;

    /// <summary>The same content as <see cref="Example5"/>, so the revision stays. Swagger UI would send "string" for no example.</summary>
    private static readonly Dictionary<string, string> Example5Form = new()
    {
        ["machinesText"] = "machine,capacity\nA,10\nB,50\nC,50\nD,10\n",
        ["routingsText"] = "product,machine,weight\n1,A,0\n1,B,2\n2,B,1\n2,C,0\n3,C;D,0\n",
        ["horizon"] = string.Empty,
    };

    private static readonly Dictionary<string, JsonNode> Parameters = new()
    {
        ["id"] = "paper",
        ["factoryId"] = "paper",
        ["orderId"] = "SO-3",
        ["wait"] = 10,
    };

    private static readonly Section[] Sections =
    [
        new("Factories", "Register machines and routings. `paper` is the factory of the paper's examples 2, 3 and 5.",
        [
            new("PutFactory", Example5),
            new("GetFactory"),
            new("ImportFactory") { Form = Example5Form },
            new("GetDefinition"),
            new("ListPowerUnions"),
            new("CreateFactory", Example1),
            new("ListFactories"),
        ]),
        new("Feasibility", "Check a plan at once. This is example 2, which is 50 short.",
        [
            new("Check", """
                { "factoryId": "paper",
                  "orders": [{ "product": "1", "quantity": 60 }, { "product": "2", "quantity": 50 }, { "product": "3", "quantity": 60 }] }
                """),
            new("CheckFile") { Csv = "product,quantity\n1,60\n2,50\n3,60\n" },
        ]),
        new("Sessions", "Keep a plan, and take orders in and out. These steps build example 5; the order that is too large is refused.",
        [
            new("CreateSession", """{ "id": "paper", "factoryId": "paper" }"""),
            new("ListSessions"),
            new("ChangeOrders", """
                { "atomic": false,
                  "changes": [{ "op": "add", "orderId": "SO-1", "product": "1", "quantity": 20 },
                              { "op": "add", "orderId": "too-large", "product": "2", "quantity": 100 },
                              { "op": "add", "orderId": "SO-2", "product": "2", "quantity": 40 }] }
                """),
            new("ImportOrders") { Csv = "orderId,product,quantity\nSO-1,1,20\nSO-2,2,40\n" },
            new("QuoteOrder", """{ "product": "3", "quantity": 50 }"""),
            new("PutOrder", """{ "product": "3", "quantity": 50 }"""),
            new("GetOrder"),
            new("ListOrders"),
            new("GetSession"),
            new("ListSessionPowerUnions"),
            new("RebaseSession", """{ "useReserve": false }"""),
        ]),
        new("Allocations", "Assign a plan to machines in the background. The result is that of example 5.",
        [
            new("CreateAllocation", """{ "id": "paper", "sessionId": "paper" }"""),
            new("ListAllocations"),
            new("GetAllocation"),
            new("CancelAllocation"),
        ]),
        new("Deleting", "These also clear away what the examples made.",
        [
            new("DeleteOrder"),
            new("DeleteAllocation"),
            new("DeleteSession"),
        ]),
        new("Deleting a factory", "Last, because a factory that a session uses cannot be deleted.", [new("DeleteFactory")]),
        new("Health", "For probes. Metrics are at `/metrics`, in the Prometheus format.", [new("Live"), new("Ready")]),
    ];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var routes = swaggerDoc.Paths
            .SelectMany(
                path => path.Value.Operations!.Select(operation => (Path: path.Key, Method: operation.Key, Operation: operation.Value)))
            .ToDictionary(route => route.Operation.OperationId!);

        swaggerDoc.Tags = Sections.Select(section => new OpenApiTag { Name = section.Name, Description = section.Description }).ToHashSet();
        swaggerDoc.Paths = [];
        foreach (var section in Sections)
        {
            foreach (var step in section.Steps)
            {
                routes.Remove(step.OperationId, out var route);
                route.Operation.Tags = new HashSet<OpenApiTagReference> { new(section.Name, swaggerDoc) };
                AddExamples(route.Operation, step);
                swaggerDoc.Paths.TryAdd(route.Path, new OpenApiPathItem { Operations = [] });
                swaggerDoc.Paths[route.Path].Operations![route.Method] = route.Operation;
            }
        }

        if (routes.Count > 0)
            throw new InvalidOperationException($"The walkthrough has no step for {string.Join(", ", routes.Keys)}.");
    }

    private static void AddExamples(OpenApiOperation operation, Step step)
    {
        if (step.Body is not null)
            operation.RequestBody!.Content![Reply.JsonType].Example = JsonNode.Parse(step.Body);
        if (step.Csv is not null)
            operation.RequestBody!.Content![CsvFile.MediaType].Example = step.Csv;
        foreach (var (name, text) in step.Form)
            ((OpenApiSchema)operation.RequestBody!.Content![FileBodies.FormType].Schema!.Properties![name]).Example = text;
        foreach (var parameter in (operation.Parameters ?? []).OfType<OpenApiParameter>())
            parameter.Example = Parameters.GetValueOrDefault(parameter.Name!)?.DeepClone();
    }

    private sealed record Section(string Name, string Description, Step[] Steps);

    private sealed record Step(string OperationId, string? Body = null)
    {
        public string? Csv { get; init; }

        public Dictionary<string, string> Form { get; init; } = [];
    }
}
