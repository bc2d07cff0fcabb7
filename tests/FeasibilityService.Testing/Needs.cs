namespace FeasibilityService.Testing;

/// <summary>Finds the programs that some tests need.</summary>
public static class Programs
{
    /// <summary>The program's full path, or null. Debian keeps servers off the PATH, so their usual places are searched too.</summary>
    public static string? Find(string name)
    {
        const string Postgres = "/usr/lib/postgresql";
        var versions = Directory.Exists(Postgres) ? Directory.GetDirectories(Postgres) : [];
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] directories = [.. versions.OrderDescending().Select(version => Path.Combine(version, "bin")), .. path, "/usr/sbin"];
        return directories.Select(directory => Path.Combine(directory, name)).FirstOrDefault(IsThere);
    }

    /// <summary>Why a test that needs these programs is skipped, or null. In CI a missing program fails the test instead.</summary>
    public static string? SkipReason(string[] names) =>
        Environment.GetEnvironmentVariable("CI") != "true" && names.Where(name => Find(name) is null).ToArray() is [_, ..] missing
            ? $"Needs {string.Join(" and ", missing)}, which .ci/run installs."
            : null;

    /// <summary>File.Exists alone is true of a link that an uninstalled package has left behind.</summary>
    private static bool IsThere(string path) => File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true)?.Exists != false;
}

/// <summary>A fact that needs other programs, such as "postgres", "nginx" or "chromium".</summary>
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] programs) => Skip = Programs.SkipReason(programs);
}

/// <summary>As <see cref="FactNeedingAttribute"/>, for a theory.</summary>
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] programs) => Skip = Programs.SkipReason(programs);
}
