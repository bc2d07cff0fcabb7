using System.Net.Mime;
using System.Text.Json.Nodes;
using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Startup.OpenApi;

/// <summary>One OpenAPI document, of the routes that have a step. Its examples give <paramref name="Id"/> to all that they make.</summary>
internal sealed record Tour(string Document, string Id, string Description, IEnumerable<TourStep> Steps)
{
    public bool NeedsEveryRoute { get; init; }
}

/// <summary>Orders a document's routes as its tour, and gives each an example that works when those above it have been executed.</summary>
/// <remarks>Swagger UI shows a section's routes in the order in which their paths first appear in the whole document.</remarks>
internal sealed class Walkthrough(Tour tour) : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        if (context.DocumentName != tour.Document)
            return;

        var routes = swaggerDoc.Paths
            .SelectMany(
                path => path.Value.Operations!.Select(operation => (Path: path.Key, Method: operation.Key, Operation: operation.Value)))
            .ToDictionary(route => route.Operation.OperationId!);

        var steps = tour.Steps.OrderBy(step => (step.Section.Position, step.Position)).ToList();
        var sections = steps.Select(step => step.Section).Distinct();
        swaggerDoc.Tags = sections.Select(section => new OpenApiTag { Name = section.Name, Description = section.Description }).ToHashSet();
        swaggerDoc.Paths = [];
        foreach (var step in steps)
        {
            if (!routes.Remove(step.OperationId, out var route))
                throw new InvalidOperationException($"The walkthrough has a step too many for {step.OperationId}.");
            route.Operation.Tags = new HashSet<OpenApiTagReference> { new(step.Section.Name, swaggerDoc) };
            AddExamples(route.Operation, step);
            swaggerDoc.Paths.TryAdd(route.Path, new OpenApiPathItem { Operations = [] });
            swaggerDoc.Paths[route.Path].Operations![route.Method] = route.Operation;
        }

        if (tour.NeedsEveryRoute && routes.Count > 0)
            throw new InvalidOperationException($"The walkthrough has no step for {string.Join(", ", routes.Keys)}.");
    }

    /// <summary>A tour starts from nothing, so of 200 and 201 it gets the latter.</summary>
    private static IOpenApiResponse SuccessOf(OpenApiOperation operation) =>
        operation.Responses!.Last(response => response.Key.StartsWith('2')).Value;

    private void AddExamples(OpenApiOperation operation, TourStep step)
    {
        if (step.Json is not null)
            operation.RequestBody!.Content![Reply.JsonType].Example = JsonNode.Parse(step.Json);
        if (step.Csv is not null)
            operation.RequestBody!.Content![CsvFile.MediaType].Example = step.Csv;
        if (step.Answer is not null)
            SuccessOf(operation).Content![Reply.JsonType].Example = JsonNode.Parse(step.Answer);
        foreach (var (name, text) in step.Form)
            ((OpenApiSchema)operation.RequestBody!.Content![MediaTypeNames.Multipart.FormData].Schema!.Properties![name]).Example = text;
        foreach (var parameter in (operation.Parameters ?? []).OfType<OpenApiParameter>())
        {
            JsonNode? usual = parameter.Name == "id" ? tour.Id : null;
            parameter.Example = step.Parameters.GetValueOrDefault(parameter.Name!)?.DeepClone() ?? usual;
        }
    }
}
