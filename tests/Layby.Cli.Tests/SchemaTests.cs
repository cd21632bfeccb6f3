using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

public sealed class SchemaTests : Workspace
{
    [Fact]
    public void Every_key_has_a_description_and_a_type_and_no_other_key_is_allowed()
    {
        JsonObject[] sections = [.. Sections(Layby("schema").Exits(0).Json)];

        Assert.True(sections.Length > 20);
        Assert.All(sections, section => Assert.False((bool)section["additionalProperties"]));
        Assert.All(sections.SelectMany(section => section["properties"].AsObject()), key =>
        {
            Assert.EndsWith(".", (string)key.Value["description"]);
            Assert.True((key.Value["type"] ?? key.Value["enum"]) is not null, key.Key);
        });
    }

    [Fact]
    public void Defaults_choices_and_required_keys_are_those_of_the_manual()
    {
        JsonNode keys = Layby("schema").Json["properties"];
        JsonNode site = keys["sites"]["items"];

        Assert.Equal(["id"], site["required"].AsArray().Select(name => (string)name));
        Assert.Equal(10, (int)site["properties"]["waiting_bays"]["default"]);
        Assert.Contains("increasing", site["properties"]["direction"]["enum"].AsArray().Select(name => (string)name));
        Assert.Equal(["ev_share"], keys["demand"]["required"].AsArray().Select(name => (string)name));
    }

    [Fact]
    public void Init_writes_the_schema_and_links_it()
    {
        Layby("init", Out).Exits(0);

        Assert.Equal("# yaml-language-server: $schema=scenario.schema.json", File.ReadLines(At("out/scenario.yaml")).First());
        Assert.True(JsonNode.DeepEquals(Layby("schema").Json, JsonNode.Parse(File.ReadAllText(At("out/scenario.schema.json")))));
    }

    private static IEnumerable<JsonObject> Sections(JsonNode node) => node is JsonObject fields
        ? fields.SelectMany(field => Sections(field.Value)).Concat(fields.ContainsKey("properties") ? [fields] : [])
        : [];
}
