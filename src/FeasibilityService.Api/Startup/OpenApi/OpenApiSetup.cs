using FeasibilityService.Api.Http;
using FeasibilityService.Api.Startup.Auth;
using FeasibilityService.Application.Orders;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Startup.OpenApi;

/// <summary>The OpenAPI document and Swagger UI. Descriptions come from the XML comments of controllers and contracts.</summary>
internal static class OpenApiSetup
{
    private const string Title = "FeasibilityService";

    private const string Description = """
        **Can this factory make this plan, when each product can run on several machines?** The check answers at once, and needs no
        assignment to machines. It grew from the method of Menju, Nakakuki and Iwamoto (NEC),
        *A Task Assignment Check Method without Backtrack Search*.

        **A no is a proof.** Some machines have more load than capacity, or an order cannot pass through its steps in time even alone.
        The answer names them, and a repair proposes later dates or overtime.

        **A yes says that capacity and lead times allow the plan.** The check counts setups, batches, steps and waits, but it shares work
        freely over machines and periods, and does not put it in order. A schedule does, and its outcome `onTime` proves the yes.

        **Press Execute down this page, in order.** The examples are the paper's, and need no editing. For a second run, on a shop with
        steps, setups and dates, choose **Gear shop** under *Select a definition* at the top.
        Expect new members and new enum values in answers.
        """;

    public static IServiceCollection AddOpenApiDocument(
        this IServiceCollection services, IReadOnlyList<Feature> features, AuthSettings auth) =>
        services.AddSwaggerGen(swagger => Describe(swagger, features, auth));

    private static Tour[] ToursOf(IReadOnlyList<Feature> features) =>
    [
        new("v1", "paper", Description, features.SelectMany(feature => feature.Steps)) { NeedsEveryRoute = true },
        GearShopTour.Tour,
    ];

    private static void Describe(SwaggerGenOptions swagger, IReadOnlyList<Feature> features, AuthSettings auth)
    {
        var names = features.SelectMany(feature => feature.SchemaNames).ToDictionary();
        swagger.CustomOperationIds(api => api.ActionDescriptor.RouteValues["action"]);
        swagger.CustomSchemaIds(type => NameOf(type, names));
        swagger.DescribeAllParametersInCamelCase();
        swagger.SupportNonNullableReferenceTypes();
        swagger.UseAllOfToExtendReferenceSchemas();
        swagger.IncludeXmlComments(typeof(OpenApiSetup).Assembly);
        swagger.IncludeXmlComments(typeof(OrderTerms).Assembly);
        swagger.SchemaFilter<ContractSchemas>();
        foreach (var feature in features)
            feature.Describe(swagger);
        swagger.OperationFilter<CommonAnswers>(auth);
        foreach (var tour in ToursOf(features))
        {
            swagger.SwaggerDoc(tour.Document, new OpenApiInfo { Title = Title, Version = "v1", Description = tour.Description });
            swagger.AddDocumentFilterInstance(new Walkthrough(tour));
        }

        if (auth.Mode == AuthMode.ApiKey)
        {
            swagger.AddSecurityDefinition(
                CommonAnswers.Scheme,
                new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.ApiKey,
                    In = ParameterLocation.Header,
                    Name = ApiKeys.Header,
                });
        }
        else if (auth.Mode == AuthMode.Jwt)
        {
            swagger.AddSecurityDefinition(
                CommonAnswers.Scheme,
                new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", BearerFormat = "JWT" });
        }
    }

    public static void UseOpenApiDocument(this WebApplication app) => app.UseWhen(
        context => context.Request.Path.StartsWithSegments("/swagger"),
        swagger => swagger
            .UseSwagger(options => options.PreSerializeFilters.Add((document, request) =>
                document.Servers = [new OpenApiServer { Url = request.PathBase.HasValue ? request.PathBase.ToUriComponent() : "/" }]))
            .UseSwaggerUI(ui =>
            {
                // Relative, so that it holds under any prefix.
                ui.SwaggerEndpoint("v1/swagger.json", Title);
                ui.SwaggerEndpoint($"{GearShopTour.Tour.Document}/swagger.json", "Gear shop");
                ui.DocumentTitle = "FeasibilityService API";
                ui.EnableTryItOutByDefault();
                ui.DisplayRequestDuration();
                ui.ConfigObject.ValidatorUrl = "none";
            }));

    /// <summary>The names that a generated client will have.</summary>
    private static string NameOf(Type type, Dictionary<Type, string> names) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Page<>)
            ? $"{NameOf(type.GenericTypeArguments[0], names)}Page"
            : names.GetValueOrDefault(type) ?? type.Name.Replace("View", string.Empty, StringComparison.Ordinal);
}
