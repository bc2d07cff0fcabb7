namespace FeasibilityService.Core;

internal static class Growth
{
    /// <summary>
    /// Makes <paramref name="index"/> valid. Arrays of structs are used in place of lists so that items can be changed by reference.
    /// </summary>
    public static void Ensure<T>(ref T[] items, int index)
    {
        if (index >= items.Length)
            Array.Resize(ref items, Math.Max(index + 4, items.Length * 2));
    }
}
