namespace FeasibilityService.Storage.Databases;

/// <summary>The database could not be used. A write that fails with this may or may not have been committed.</summary>
public sealed class StorageException(string message, Exception? cause = null) : Exception(message, cause);
