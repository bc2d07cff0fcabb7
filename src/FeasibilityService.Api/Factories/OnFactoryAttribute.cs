namespace FeasibilityService.Api.Factories;

/// <summary>Documents that a route's ETag is a factory's revision, and that a write heeds If-Match and If-None-Match.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class OnFactoryAttribute : Attribute;
