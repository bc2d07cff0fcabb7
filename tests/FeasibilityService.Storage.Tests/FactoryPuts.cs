using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Storage.Tests;

internal static class FactoryPuts
{
    /// <summary>Creates the factory or replaces its newest revision, for a test that has the store to itself.</summary>
    public static async Task PutAsync(this FactoryStore store, string id, StoredDefinition definition)
    {
        var current = await store.FindAsync(id);
        Assert.True(await (current is null ? store.CreateAsync(id, definition, null) : store.ReplaceAsync(current, definition, null)));
    }
}
