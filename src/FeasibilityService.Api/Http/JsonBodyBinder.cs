using FeasibilityService.Api.Json;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace FeasibilityService.Api.Http;

/// <summary>Binds [FromBody] parameters through <see cref="RequestJson"/>, which leaves what it finds in the request's faults.</summary>
internal sealed class JsonBodyBinder : IModelBinderProvider
{
    public IModelBinder? GetBinder(ModelBinderProviderContext context) => context.BindingInfo.BindingSource == BindingSource.Body
        ? new Binder(
            context.Services.GetRequiredService<RequestBodies>(),
            context.Services.GetRequiredService<Compute>(),
            context.Services.GetRequiredService<Limits>(),
            optional: context.BindingInfo.EmptyBodyBehavior == EmptyBodyBehavior.Allow)
        : null;

    private sealed class Binder(RequestBodies bodies, Compute compute, Limits limits, bool optional) : IModelBinder
    {
        private const int MaxBytesInline = 1 << 20;

        public async Task BindModelAsync(ModelBindingContext bindingContext)
        {
            var http = bindingContext.HttpContext;
            var faults = http.GetFaults();
            var body = await bodies.ReadAsync(http);
            if (body.IsEmpty)
            {
                bindingContext.Result = optional
                    ? ModelBindingResult.Success(null)
                    : throw faults.Fatal("body", "The body is empty. Send a JSON object.");
                return;
            }

            if (http.Request.ContentType != Reply.JsonType && !http.Request.HasJsonContentType())
            {
                var type = Faults.Quote(http.Request.ContentType ?? string.Empty);
                throw new ProblemException(
                    Problems.Of(415, "unsupported-media-type", $"The Content-Type is {type}. Send JSON, as {Reply.JsonType}."));
            }

            var model = body.Length > MaxBytesInline
                ? await ReadApartAsync(body, bindingContext.ModelType, faults, http.RequestAborted)
                : RequestJson.Read(body.Span, bindingContext.ModelType, faults, limits);
            bindingContext.Result = ModelBindingResult.Success(model);
        }

        private ValueTask<object> ReadApartAsync(ReadOnlyMemory<byte> body, Type type, Faults faults, CancellationToken cancellation) =>
            compute.RunAsync(heavy: true, () => RequestJson.Read(body.Span, type, faults, limits), cancellation);
    }
}
