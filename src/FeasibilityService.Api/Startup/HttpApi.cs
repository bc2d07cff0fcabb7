using System.Reflection;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Json;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;

namespace FeasibilityService.Api.Startup;

/// <summary>MVC, cut down to routing and binding. Bodies are read and validated by the service's own code.</summary>
internal static class HttpApi
{
    public static IServiceCollection AddHttpApi(this IServiceCollection services)
    {
        services
            .AddSingleton<RequestBodies>()
            .AddSingleton<Retries>()
            .AddMvcCore(mvc =>
            {
                mvc.ModelBinderProviders.Insert(0, new JsonBodyBinder());
                mvc.ValueProviderFactories.Clear();
                mvc.ValueProviderFactories.Add(new QueryStringValueProviderFactory());
                mvc.ValueProviderFactories.Add(new PathIds());
                mvc.Filters.Add(new QueryFilter());
            })
            .AddApiExplorer()
            .AddJsonOptions(json => ResponseJson.Describe(json.JsonSerializerOptions))
            .ConfigureApplicationPartManager(parts => parts.FeatureProviders.Add(new InternalControllers()));
        return services.AddSingleton<IObjectModelValidator, NoValidation>();
    }

    private sealed class InternalControllers : ControllerFeatureProvider
    {
        protected override bool IsController(TypeInfo typeInfo) => !typeInfo.IsAbstract && typeInfo.IsSubclassOf(typeof(ApiController));
    }

    /// <summary>MVC would walk every order of a body, for nothing.</summary>
    private sealed class NoValidation : IObjectModelValidator
    {
        public void Validate(ActionContext actionContext, ValidationStateDictionary? validationState, string prefix, object? model)
        {
        }
    }
}
