using System.Text.Json;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace FeasibilityService.Api.Http;

/// <summary>Refuses query options that are unknown, repeated or unreadable: a misspelt dryRun must not become a real change.</summary>
internal sealed class QueryFilter : IActionFilter
{
    public void OnActionExecuting(ActionExecutingContext context)
    {
        if (!context.HttpContext.Request.QueryString.HasValue)
            return;

        var faults = context.HttpContext.GetFaults();
        var before = faults.Count;
        var known = context.ActionDescriptor.Parameters.SelectMany(Options).ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, values) in context.HttpContext.Request.Query)
        {
            if (!known.TryGetValue(name, out var type))
                faults.Add(name, $"{Faults.Quote(name)} is not an option of this route.{faults.Suggestions.For(name, known.Keys)}");
            else if (values.Count > 1)
                faults.Add(name, $"{name} is given {values.Count} times. Give it once.");
            else if (context.ModelState[name] is { Errors.Count: > 0 } || (type != typeof(string) && string.IsNullOrWhiteSpace(values)))
                faults.Add(name, $"{Faults.Quote(values.ToString())} is not {Expectations.Of(type)}.");
        }

        if (faults.Count > before)
            faults.ThrowIfAny();
    }

    public void OnActionExecuted(ActionExecutedContext context)
    {
    }

    private static IEnumerable<KeyValuePair<string, Type>> Options(ParameterDescriptor parameter)
    {
        if (parameter.BindingInfo?.BindingSource != BindingSource.Query)
            return [];

        return parameter.ParameterType is { IsClass: true } group && group != typeof(string)
            ? group.GetProperties()
                .Where(p => p.CanWrite)
                .Select(p => KeyValuePair.Create(JsonNamingPolicy.CamelCase.ConvertName(p.Name), p.PropertyType))
            : [KeyValuePair.Create(parameter.Name, parameter.ParameterType)];
    }
}
