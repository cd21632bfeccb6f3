using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Holds the code to docs/architecture.md. Public types share a namespace, so layers are told by folder.</summary>
public sealed partial class ArchitectureTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathTo("docs/architecture.md"));
    private static readonly string[] Projects = ["Layby", "Layby.Files", "Layby.Reports", "Layby.Studies", "Layby.Cli"];
    private static readonly Declared[] Types = [.. Projects.SelectMany(DeclaredIn).Distinct()];
    private static readonly Lazy<(Declared From, Declared To)[]> Uses = new(FindUses);

    public static TheoryData<string> EachProject => [.. Projects];

    [Theory]
    [MemberData(nameof(EachProject))]
    [Trait("Tier", "Slow")]
    public void A_layer_uses_only_those_that_the_page_lists_before_it(string project)
    {
        // The project's own top level comes last, and may use every layer.
        List<string> layers = [.. ListedLayers(project), ""];

        IEnumerable<string> folders = Types.Where(type => type.Project == project).Select(type => type.Layer);
        Assert.Equal(folders.Append("").Distinct().Order(), layers.Order());
        Assert.Empty(
            from use in Uses.Value
            where use.From.Project == project && use.To.Project == project
            where layers.IndexOf(use.From.Layer) < layers.IndexOf(use.To.Layer)
            select $"{use.From} uses {use.To}");
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public void No_folders_depend_on_each_other_in_a_cycle()
    {
        HashSet<(string From, string To)> left =
            [.. Uses.Value.Select(use => (From: use.From.Folder, To: use.To.Folder)).Where(use => use.From != use.To)];
        Assert.Contains(("Layby/Search", "Layby/Fluid/Equilibrium"), left);

        while (left.RemoveWhere(use => !left.Any(next => next.From == use.To) || !left.Any(last => last.To == use.From)) > 0)
        {
        }

        Assert.Empty(left);
    }

    [Fact]
    public void A_namespace_follows_its_folder_unless_its_file_has_a_public_type() => Assert.Empty(
        from type in Types
        where type.Namespace != (type.InPublicFile ? type.Project : type.Folder.Replace('/', '.'))
        select $"{type} is in {type.Namespace}");

    [Fact]
    public void Every_type_that_the_page_names_exists()
    {
        HashSet<string> known = [.. Types.SelectMany(type => type.Folder.Split('/').Append(type.Name))];

        Assert.DoesNotContain(
            Regex.Matches(Page, @"`([A-Z]\w+)[`.]").Select(name => name.Groups[1].Value),
            name => !known.Contains(name) && name != "PublicAPI" && !name.EndsWith("Tests", StringComparison.Ordinal));
    }

    [Fact]
    public void No_two_types_have_one_name() =>
        Assert.Empty(Types.GroupBy(type => type.Name).Where(alike => alike.Count() > 1).SelectMany(alike => alike));

    [Theory]
    [MemberData(nameof(EachProject))]
    public void A_project_shows_its_internals_only_where_the_page_says(string project)
    {
        string row = Regex.Match(Page, $@"^\| `{Regex.Escape(project)}` \|(.*)$", RegexOptions.Multiline).Groups[1].Value;
        string file = File.ReadAllText(Repository.PathTo($"src/{project}/{project}.csproj"));

        Assert.Equal(
            Regex.Matches(row, @"`(Layby[\w.]*)`").Select(name => name.Groups[1].Value).Order(),
            Regex.Matches(file, "InternalsVisibleTo Include=\"(.*?)\"").Select(name => name.Groups[1].Value).Order());
    }

    private static IEnumerable<string> ListedLayers(string project) =>
        Regex.Matches(Page, $@"^\| \[`(\w+)`\]\(\.\./src/{Regex.Escape(project)}/\1\) \|", RegexOptions.Multiline)
            .Select(row => row.Groups[1].Value);

    private static IEnumerable<Declared> DeclaredIn(string project) =>
        from file in Directory.EnumerateFiles(Repository.PathTo($"src/{project}"), "*.cs", SearchOption.AllDirectories)
        let folder = Path.GetRelativePath(Repository.PathTo("src"), Path.GetDirectoryName(file)).Replace('\\', '/')
        where folder.Split('/') is not [_, "obj" or "bin", ..]
        let text = File.ReadAllText(file)
        from declaration in Declaration().Matches(text)
        select new Declared(
            declaration.Groups[1].Value, folder, Namespace().Match(text).Groups[1].Value, text.Contains("\npublic "));

    private static (Declared, Declared)[] FindUses()
    {
        Architecture code = new ArchLoader().LoadAssemblies([.. Projects.Select(System.Reflection.Assembly.Load)]).Build();
        Dictionary<string, Declared> byName = Types.ToDictionary(type => $"{type.Namespace}.{type.Name}");

        // A nested or generic type counts as the one that its file declares.
        Declared Of(IType type) => byName.GetValueOrDefault(type.FullName.Split('+', '/', '`', '<', '[')[0]);
        return
        [
            .. code.Types.SelectMany(type => type.Dependencies, (type, used) => (From: Of(type), To: Of(used.Target)))
                .Where(use => use.From is not null && use.To is not null).Distinct(),
        ];
    }

    [GeneratedRegex(@"^(?:public|internal)[\w ]* (?:class|record|struct|enum|interface) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    private sealed record Declared(string Name, string Folder, string Namespace, bool InPublicFile)
    {
        public string Project => Folder.Split('/')[0];

        public string Layer => Folder.Split('/').ElementAtOrDefault(1) ?? "";

        public override string ToString() => $"{Folder}/{Name}";
    }
}
