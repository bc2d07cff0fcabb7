using FeasibilityService.Testing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FeasibilityService.Api.Tests;

/// <summary>Holds the source to one-way arrows. It asks the compiler what each name means, so no spelling of a use escapes.</summary>
public sealed class ArchitectureTests
{
    private static readonly string Source = Repository.PathOf("src");

    [Fact]
    public void No_projects_and_no_folders_use_each_other()
    {
        var uses = UsesBetweenFolders();
        var betweenProjects = uses.Select(use => (From: ProjectOf(use.From), To: ProjectOf(use.To))).Where(use => use.From != use.To);

        Assert.Contains(("FeasibilityService.Api/Sessions", "FeasibilityService.Api/Http"), uses);
        Assert.Contains(("FeasibilityService.Application", "FeasibilityService.Core"), betweenProjects);
        List<string> cycles = [.. ArrowsOnCycles(betweenProjects), .. ArrowsOnCycles(uses)];
        Assert.True(cycles.Count == 0, string.Join('\n', cycles));
    }

    [Fact]
    public void A_cycle_is_told_from_what_leads_into_it_and_out_of_it() => Assert.Equal(
        ["b -> c", "c -> d", "d -> b"], ArrowsOnCycles([("a", "b"), ("b", "c"), ("c", "d"), ("d", "b"), ("d", "e"), ("a", "e")]));

    [Theory]
    [InlineData("FeasibilityService.Application")]
    [InlineData("FeasibilityService.Tables")]
    public void Only_the_api_knows_asp_net(string project)
    {
        var files = FilesIn(Path.Combine(Source, project), "*.cs*");

        Assert.NotEmpty(files);
        Assert.DoesNotContain(files, file => File.ReadLines(file).Any(line => line.Contains("AspNetCore") || line.Contains("Sdk.Web")));
    }

    private static string ProjectOf(string folder) => folder.Split('/')[0];

    private static string FolderOf(SyntaxTree file) =>
        Path.GetRelativePath(Source, Path.GetDirectoryName(file.FilePath)).Replace('\\', '/');

    private static List<string> FilesIn(string folder, string pattern) =>
    [
        .. Directory.EnumerateFiles(folder, pattern, SearchOption.AllDirectories)
            .Where(path => !Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar).Any(part => part is "obj" or "bin")),
    ];

    /// <summary>All of src as one compilation. Errors, such as those of code that generators would add, hide no use of ours.</summary>
    private static HashSet<(string From, string To)> UsesBetweenFolders()
    {
        var files = FilesIn(Source, "*.cs").ConvertAll(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path));
        var implicitUsings = Directory
            .EnumerateFiles(Path.Combine(Source, "FeasibilityService.Api"), "*GlobalUsings.g.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path)))
            .First();
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("FeasibilityService", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("All", [.. files, implicitUsings], libraries);

        var homes = files.SelectMany(file => NamesDeclaredIn(file).Select(name => (Name: name, Folder: FolderOf(file))))
            .Distinct()
            .ToLookup(home => home.Name, home => home.Folder);
        var uses = new HashSet<(string From, string To)>();
        foreach (var file in files)
        {
            var model = compilation.GetSemanticModel(file);
            var folder = FolderOf(file);
            foreach (var name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                // The compiler is slow, so it is asked only about names that could show a use that is not known yet.
                if (homes[name.Identifier.Text].All(home => home == folder || uses.Contains((folder, home))))
                    continue;
                if (model.GetSymbolInfo(name).Symbol is not INamespaceSymbol and { DeclaringSyntaxReferences: [var declaration, ..] })
                    uses.Add((folder, FolderOf(declaration.SyntaxTree)));
            }
        }

        uses.RemoveWhere(use => use.From == use.To);
        return uses;
    }

    /// <summary>Its types, attributes as they are written, and extension methods.</summary>
    private static IEnumerable<string> NamesDeclaredIn(SyntaxTree file) => file.GetRoot().DescendantNodes().SelectMany(node => node switch
    {
        BaseTypeDeclarationSyntax type => [type.Identifier.Text, type.Identifier.Text.Replace("Attribute", "")],
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) =>
            [method.Identifier.Text],
        _ => Array.Empty<string>(),
    });

    private static List<string> ArrowsOnCycles(IEnumerable<(string From, string To)> arrows)
    {
        var next = arrows.Distinct().ToLookup(arrow => arrow.From, arrow => arrow.To);
        var onCycles = arrows.Distinct().Where(arrow => Reach(arrow.To, []).Contains(arrow.From));
        return [.. onCycles.Select(arrow => $"{arrow.From} -> {arrow.To}")];

        HashSet<string> Reach(string from, HashSet<string> seen)
        {
            foreach (var to in next[from].Where(seen.Add))
                Reach(to, seen);
            return seen;
        }
    }
}
