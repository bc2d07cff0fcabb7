namespace FeasibilityService.Core;

/// <summary>The question could not be decided. It is neither a yes nor a no.</summary>
public sealed class SolverException(string message) : Exception(message);
