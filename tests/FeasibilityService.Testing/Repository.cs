using System.Reflection;

namespace FeasibilityService.Testing;

/// <summary>Where things are in this checkout.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The service, as built in the same configuration as the tests.</summary>
    public static string ServiceDll { get; } = PathOf(
        "src/FeasibilityService.Api/bin",
        typeof(Repository).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration,
        "net10.0/FeasibilityService.Api.dll");

    public static string PathOf(params string[] parts) => Path.GetFullPath(Path.Combine([Root, .. parts]));

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "FeasibilityService.sln")))
            directory = directory.Parent;
        return directory.FullName;
    }
}
