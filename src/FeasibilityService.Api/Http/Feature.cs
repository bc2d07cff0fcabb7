using System.Text.Json.Nodes;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Http;

/// <summary>What a feature folder brings besides its controllers, which are found by themselves. Startup lists the features.</summary>
internal abstract class Feature
{
    /// <summary>Its steps in Swagger's walkthrough. Every route needs one.</summary>
    public abstract IEnumerable<TourStep> Steps { get; }

    /// <summary>The names that a generated client has for types, where they differ from ours. Released names are fixed.</summary>
    public virtual IEnumerable<(Type Type, string Name)> SchemaNames => [];

    public virtual void AddServices(IServiceCollection services)
    {
    }

    /// <summary>Adds what the OpenAPI document cannot learn from the controllers.</summary>
    public virtual void Describe(SwaggerGenOptions swagger)
    {
    }
}

/// <summary>A heading in Swagger. Sections are in the order of their positions, which leave gaps for those of other features.</summary>
internal sealed record TourSection(int Position, string Name, string Description)
{
    public static TourSection Deleting { get; } = new(800, "Deleting", "These also clear away what the examples made.");
}

/// <summary>A route at its position in a section, with an example that works when the steps before it have been executed.</summary>
internal sealed record TourStep(TourSection Section, int Position, string OperationId, string? Json = null)
{
    /// <summary>A body that is a CSV file.</summary>
    public string? Csv { get; init; }

    /// <summary>The parts of a body that is a form.</summary>
    public Dictionary<string, string> Form { get; init; } = [];

    /// <summary>Part of the JSON that the example is answered with, shown beside it.</summary>
    public string? Answer { get; init; }

    /// <summary>Values for the path and the query. Without one, `id` is the tour's.</summary>
    public Dictionary<string, JsonNode> Parameters { get; init; } = [];
}
