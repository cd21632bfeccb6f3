using System.Reflection;
using Layby.Files.Binding;
using Layby.Files.Keys;
using Layby.Files.Networks;
using Layby.Files.Tables;
using Layby.Files.Tables.Settings;
using Layby.Tests;

namespace Layby.Files.Tests;

public sealed class ManualTests : Folder
{
    private static readonly string Manual = File.ReadAllText(Repository.PathTo("docs/scenario.md"))
        + File.ReadAllText(Repository.PathTo("docs/tables.md"));

    [Fact]
    public void Every_key_has_a_row_with_its_default()
    {
        AssertDocumented("Table settings", TableSource.Keys);
        AssertDocumented("GMNS", GmnsSource.Keys);
        AssertDocumented("Plans", PlanKeys.Plan.Row);

        // A section used in two places is documented at the shallower.
        var sections = Sections("", ScenarioKeys.Scenario).OrderBy(part => part.Path.Count('.'));
        foreach ((string path, KeySection section) in sections.DistinctBy(part => part.Section))
        {
            AssertDocumented(path.Length == 0 ? "Keys" : $"`{path}`", section);
        }
    }

    [Fact]
    public void Every_property_of_a_scenario_has_a_key() => Assert.All(Sections("", ScenarioKeys.Scenario), part => Assert.Equal(
        part.Section.Placeholder.GetType().GetProperties().Select(property => property.Name).Order(),
        part.Section.Keys.Select(key => key.Property).OfType<PropertyInfo>().Where(property => property.GetMethod.IsPublic)
            .Select(property => property.Name).Order()));

    [Fact]
    public void The_first_example_loads()
    {
        Write("scenario.yaml", Manual.Split("```yaml")[1].Split("```")[0]);
        Assert.Empty(Warnings());
    }

    private static KeySection? Inner(KeyDefinition key) => key.Kind as KeySection ?? (key.Kind as TableKind)?.Row;

    private static IEnumerable<(string Path, KeySection Section)> Sections(string path, KeySection section) => section.Keys
        .Where(key => Inner(key) is not null)
        .SelectMany(key => Sections(KeySection.Join(path, key.Name), Inner(key)!))
        .Prepend((path, section));

    private static void AssertDocumented(string heading, KeySection section)
    {
        Assert.Contains($"# {heading}\n", Manual, StringComparison.Ordinal);
        string text = Assert.Single(Manual.Split($"# {heading}\n").Skip(1)).Split("\n#")[0];
        string[][] rows = [.. text.Split('\n').Where(line => line.StartsWith('|')).Select(line => line.Split('|'))];
        foreach (KeyDefinition key in section.Keys.Where(key => Inner(key) is null))
        {
            Assert.True(text.Contains($"`{key.Name}`", StringComparison.Ordinal), $"The section {heading} lacks {key.Name}.");
            string[] row = Assert.Single(rows, cells => cells[1].Contains($"`{key.Name}`", StringComparison.Ordinal));
            string stated = row[3].Replace("`", "", StringComparison.Ordinal).Trim(' ', '†');
            Assert.Equal(key.IsRequired ? "required" : key.Default ?? stated, stated);
        }
    }
}
