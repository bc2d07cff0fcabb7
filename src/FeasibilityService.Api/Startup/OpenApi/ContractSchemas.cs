using System.Reflection;
using System.Text.Json;
using FeasibilityService.Application.Orders;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Startup.OpenApi;

/// <summary>Makes the schemas say what the contract says, where the C# types say something else.</summary>
internal sealed class ContractSchemas : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema concrete)
            return;

        // A generated client then keeps quantities as decimals.
        if ((Nullable.GetUnderlyingType(context.Type) ?? context.Type) == typeof(decimal))
            concrete.Format = "decimal";

        // Answers may gain members, so they must not be closed. Requests are.
        if (concrete.Properties is { Count: > 0 } && !IsRequest(context.Type))
            concrete.AdditionalPropertiesAllowed = true;

        var required = concrete.Properties is { Count: > 0 } ? context.Type.GetCustomAttribute<RequiresAttribute>()?.Members : null;
        foreach (var member in required ?? [])
            Require(concrete, JsonNamingPolicy.CamelCase.ConvertName(member));

        // Required members and list items are nullable in C# only so that the validators can report them.
        foreach (var (name, member) in concrete.Properties ?? new Dictionary<string, IOpenApiSchema>())
        {
            if (member is OpenApiSchema property && concrete.Required?.Contains(name) == true)
                property.Type &= ~JsonSchemaType.Null;
            if (member is OpenApiSchema { Items: OpenApiSchema item })
                item.Type &= ~JsonSchemaType.Null;
        }
    }

    /// <summary>Says what [Required] on the member would.</summary>
    private static void Require(OpenApiSchema schema, string name)
    {
        schema.Required ??= new SortedSet<string>();
        schema.Required.Add(name);
        if (schema.Properties![name] is OpenApiSchema { Type: { } type } member && type.HasFlag(JsonSchemaType.String))
            member.MinLength = 1;
    }

    private static bool IsRequest(Type type) =>
        type.Name.EndsWith("Request", StringComparison.Ordinal) || type.Name.EndsWith("Definition", StringComparison.Ordinal);
}
