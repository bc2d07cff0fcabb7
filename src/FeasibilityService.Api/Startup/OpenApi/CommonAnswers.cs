using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Startup.Auth;
using Microsoft.AspNetCore.Authorization;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Startup.OpenApi;

/// <summary>Adds to each route the headers and errors that follow from its kind, so that controllers list only their own.</summary>
internal sealed class CommonAnswers(AuthSettings auth) : IOperationFilter
{
    public const string Scheme = "Access";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var path = context.ApiDescription.RelativePath!;
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        var problem = context.SchemaGenerator.GenerateSchema(typeof(Problem), context.SchemaRepository);
        void Error(int status, string description) => operation.Responses!.TryAdd($"{status}", new OpenApiResponse
        {
            Description = description,
            Content = new Dictionary<string, OpenApiMediaType> { [Reply.ProblemType] = new() { Schema = problem } },
        });

        Error(503, "`storage-unavailable`, `overloaded` or `solver-gave-up`. Neither a yes nor a no; try again after `Retry-After`.");
        if (metadata.OfType<IAllowAnonymous>().Any())
            return;

        Error(400, "`invalid-request`: `errors` has every fault, by the path of its member. Nothing has changed.");
        if (auth.IsGuarded)
        {
            operation.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
            Error(401, "`unauthorized`: no valid key or token.");
        }

        Error(403, "`forbidden`: this needs write access. `foreign-origin`: without Auth:Mode, only localhost is served.");
        if (path.Contains("{id}", StringComparison.Ordinal) && operation.Responses?.ContainsKey("201") != true)
            Error(404, "`unknown-` and what is unknown, such as `unknown-session`, with a known id if one is near.");
        if (operation.RequestBody is OpenApiRequestBody body)
        {
            DescribeBody(body, context);
            Error(413, "`body-too-large`.");
            if (body.Content!.ContainsKey(Reply.JsonType))
                Error(415, "`unsupported-media-type`.");
        }

        if (metadata.OfType<IdempotentAttribute>().Any())
        {
            AddHeader(
                operation,
                RetryKey.Header,
                "Makes a retry safe: for 24 hours, the same request with the same key gets the first answer again.");
            Error(422, "`idempotency-key-reused`: the key was used for another request.");
        }

        if (metadata.OfType<OnSessionAttribute>().Any())
        {
            AddHeader(operation, "If-Match", "Go ahead only if the session is still at this version, such as \"3\".");
            AddResponseHeader(operation, "200", "ETag", "The session's version.");
            Error(412, "`version-mismatch`: the session has changed since the version in `If-Match`.");
            Error(429, "`queue-full`: try again after `Retry-After`.");
        }

        if (metadata.OfType<OnFactoryAttribute>().Any())
        {
            AddResponseHeader(operation, "200", "ETag", "The factory's revision.");
            AddResponseHeader(operation, "201", "ETag", "The factory's revision.");
            if (!HttpMethods.IsGet(context.ApiDescription.HttpMethod!))
            {
                AddHeader(operation, "If-Match", "Go ahead only if the factory is still at this revision, such as \"3\".");
                AddHeader(operation, "If-None-Match", "With *, go ahead only if there is no such factory yet.");
                Error(412, "`version-mismatch`: `If-Match` or `If-None-Match` does not hold for the factory.");
            }
        }

        if (metadata.OfType<AnswersCsvAttribute>().Any())
        {
            var rows = new OpenApiSchema { Type = JsonSchemaType.String, Description = "All rows, in UTF-8." };
            operation.Responses!["200"].Content![CsvFile.MediaType] = new() { Schema = rows };
        }

        AddResponseHeader(operation, "201", "Location", "Where it now is.");
        AddResponseHeader(operation, "202", "Location", "Where the result will be.");
        Sort(operation.Responses!);
        ListLaterOptionsLast(operation, context);
    }

    private static void ListLaterOptionsLast(OpenApiOperation operation, OperationFilterContext context)
    {
        var later = context.ApiDescription.ParameterDescriptions
            .Where(option => option.CustomAttributes().Concat(option.ParameterInfo()?.GetCustomAttributes(true) ?? [])
                .Any(attribute => attribute is ListedLastAttribute))
            .Select(option => option.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        operation.Parameters = operation.Parameters?.OrderBy(parameter => later.Contains(parameter.Name!)).ToList();
    }

    private static void DescribeBody(OpenApiRequestBody body, OperationFilterContext context)
    {
        if (body.Content?.TryGetValue(Reply.JsonType, out var json) != true)
            return;

        // A plain reference reads better than the wrapper that carries descriptions, and one media type is enough.
        json!.Schema = json.Schema?.AllOf is [var only] ? only : json.Schema;
        body.Content = new Dictionary<string, OpenApiMediaType> { [Reply.JsonType] = json };
        body.Required = !context.MethodInfo.GetParameters().Any(parameter => parameter.HasDefaultValue);
    }

    private static OpenApiSchema Text() => new() { Type = JsonSchemaType.String };

    private static void AddHeader(OpenApiOperation operation, string name, string description) => (operation.Parameters ??= []).Add(
        new OpenApiParameter { Name = name, In = ParameterLocation.Header, Description = description, Schema = Text() });

    private static void AddResponseHeader(OpenApiOperation operation, string status, string name, string description)
    {
        if (operation.Responses!.GetValueOrDefault(status) is OpenApiResponse response)
        {
            response.Headers ??= new Dictionary<string, IOpenApiHeader>();
            response.Headers[name] = new OpenApiHeader { Description = description, Schema = Text() };
        }
    }

    private static void Sort(OpenApiResponses responses)
    {
        var sorted = responses.OrderBy(response => response.Key, StringComparer.Ordinal).ToList();
        responses.Clear();
        sorted.ForEach(response => responses.Add(response.Key, response.Value));
    }
}
