using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

public sealed class ExportTests : Workspace
{
    private string Map => At("out/sites.geojson");

    [Theory]
    [InlineData("km: 60,", "km: 60, lat: 37.5, lon: 127.25,")]
    [InlineData("{id: B,", "{id: M, km: 60, lat: 37.5, lon: 127.25}, {id: B,")]
    public void A_site_is_mapped_longitude_first_with_its_plan(string before, string after)
    {
        Write("scenario.yaml", Tiny.Replace(before, after).Replace("demand:", "  - {id: s2, km: 140}\ndemand:"));

        JsonNode result = Evaluate("s1,3,0", "--out", Out, "--json").Exits(0).Json;

        JsonNode map = JsonNode.Parse(File.ReadAllText(Map)), site = map["features"][0];
        Assert.Equal("FeatureCollection", (string)map["type"]);
        Assert.Equal([127.25, 37.5], site["geometry"]["coordinates"].AsArray().Select(degrees => (double)degrees));
        Assert.Equal(("s1", 3), ((string)site["properties"]["site"], (int)site["properties"]["fixed"]));
        Assert.Equal((double)result["mean_wait_min"], (double)site["properties"]["mean_wait_min"], 1e-9);
        Assert.True(map["features"][1].AsObject().TryGetPropertyValue("geometry", out JsonNode none) && none is null);
    }

    [Fact]
    public void An_earlier_map_is_removed_but_not_a_file_of_the_users_own()
    {
        Evaluate("s1,3,0", "--out", Out, "--set", "sites.s1.lat=1", "--set", "sites.s1.lon=2").Exits(0);
        Assert.True(File.Exists(Map));

        Evaluate("s1,4,0", "--out", Out).Exits(0);
        Assert.False(File.Exists(Map));

        Write("out/sites.geojson", "mine");
        Evaluate("s1,4,0", "--out", Out).Exits(0);
        Assert.Equal("mine", File.ReadAllText(Map));
    }

    [Fact]
    public void A_map_that_the_scenario_reads_is_not_replaced()
    {
        const string Sites = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "geometry": {"type": "Point", "coordinates": [2, 1]}, "properties": {"id": "s1", "km": 60}}]}
            """;
        Write("out/sites.geojson", Sites);

        Plan("--set", "sites=out/sites.geojson").IsRefused("sites.geojson", "one of the inputs");

        Assert.Equal(Sites, File.ReadAllText(Map));
    }

    [Fact]
    public void Trips_with_no_road_are_not_blamed_on_a_gap()
    {
        string network = "nodes: [{id: A}, {id: B}, {id: C}]\n  links: [{from: A, to: B, km: 150}, {from: C, to: A, km: 9}]";
        Write("scenario.yaml", Tiny.Replace("interchanges: [{id: A, km: 0}, {id: B, km: 150}]", network)
            .Replace("direction: increasing", "from: A, to: B")
            .Replace("trips: 1200}", "trips: 1200}, {origin: A, destination: C, trips: 10}"));

        string words = Layby("check", Folder).Exits(0).Words;

        Assert.Contains("A to C no road", words);
        Assert.DoesNotContain("a site in it would help", words);
        Assert.DoesNotContain("0 interchanges", words);
    }
}
