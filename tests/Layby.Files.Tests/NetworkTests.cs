namespace Layby.Files.Tests;

/// <summary>A degree along the equator or a meridian is 111.2 km.</summary>
public sealed class NetworkTests : Folder
{
    internal const string Nodes = "node_id,x_coord,y_coord\nA,0,0\nB,1,0\nC,1,1\n";
    internal const string Links = "from_node_id,to_node_id,directed,length,free_speed,lanes\nA,B,false,75,60,3\nB,C,1,,,\n";
    internal const string Points = """
        {"type": "FeatureCollection", "features": [
        {"type": "Feature", "id": "s", "properties": {}, "geometry": {"type": "Point", "coordinates": [0.25, 0.001]}},
        {"type": "Feature", "properties": {"id": "far"}, "geometry": {"type": "Point", "coordinates": [1.1, 0.5]}},
        {"type": "Feature", "properties": {"id": "end"}, "geometry": {"type": "Point", "coordinates": [1, 1.001]}}]}
        """;

    private const string Network = "road={nodes: [[id, lat, lon], [A, 0, 0], [B, 0, 1], [C, 1, 1]], links: links.csv}";
    private const string AtNode = "sites=[{id: s, node: b}]";

    public NetworkTests() => Write("links.csv", "from,to,km\nA,B,120\nB,A,120\nB,C,140\n");

    [Theory]
    [InlineData("{id: s, from: A, to: C, km: 1}", "No link runs from 'A' to 'C'")]
    [InlineData("{id: s, from: C, to: B, km: 1}", "swap from and to")]
    [InlineData("{id: s, from: B, to: C, km: 1, direction: decreasing}", "No link runs from 'C' to 'B'")]
    [InlineData("{id: s, from: A, to: B, km: 121}", "120 km long")]
    [InlineData("{id: s, node: D}", "'D' is not a node")]
    [InlineData("{id: s, node: A, km: 3}", "both a node")]
    [InlineData("{id: s, km: 3}", "from is missing")]
    [InlineData("{id: s, lat: 91, lon: 0}", "swapped")]
    public void A_misplaced_site_is_refused(string site, string words) =>
        Assert.Contains(words, Assert.Single(Faults(Network, $"sites=[{site}]")).ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData("from,to,km\nA,B,120\nB,X,5\nX,C,5\n", "links.csv:3", "'X' is not a node (it is used 2 times)")]
    [InlineData("from,to,km\nA,B,0\n", "links.csv:2", "connector")]
    [InlineData("from,to,km\nA,A,1\n", "links.csv:2", "starts and ends")]
    [InlineData("", "links.csv:", "empty")]
    public void A_bad_link_is_one_fault(string links, string where, string words)
    {
        Write("links.csv", links);
        AssertOnly(Faults(Network, AtNode), where, words);
    }

    [Theory]
    [InlineData("from,to,km\nA,B,75\nB,A,75\nB,C,80\n", "length_unit: miles")]
    [InlineData("from,to,km,speed_kmh\nA,B,120,65\nB,A,120,70\n", "speed_unit: mph")]
    [InlineData("from,to,km\nA,B,120\nB,C,120\n", "one-way")]
    public void A_likely_mix_up_brings_a_warning(string links, string words)
    {
        Write("links.csv", links);
        Assert.Contains(words, Assert.Single(Warnings(Network, AtNode)).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Points_are_snapped_to_a_network()
    {
        Write("s.geojson", Points);
        Assert.Equal(
            [("s", "A", "B", 30, null), ("far", "B", "C", 70, null), ("end", null, null, 0, "C")],
            Load(Network, "sites=s.geojson").Sites.Select(s => (s.Id, s.From, s.To, Math.Round(s.Km ?? 0, 1), s.Node)));
        AssertOnly(Warnings(Network, "sites=s.geojson"), "s.geojson:3", "11.1 km from the road");
    }

    [Fact]
    public void Points_are_snapped_to_a_corridor_across_the_date_line()
    {
        const string Corridor = "road.interchanges=[[id, km, lat, lon], [C, 130, 0, -179.5], [A, 10, 0, 179.5]]";
        Write("s.csv", "id,Latitude,Longitude\ns,0°0'10\"N,179°45'W\n");
        Assert.Equal(100, Load(Corridor, "sites=s.csv").Sites[0].Km!.Value, 0.01);
        Assert.Empty(Warnings(Corridor, "sites=s.csv"));
        AssertOnly(Faults("sites=s.csv"), "s.csv:2", "lat and lon for the road's interchanges");
    }

    [Fact]
    public void GMNS_links_take_their_units_and_directions()
    {
        Write("config.csv", "long_length,speed,crs\nmile,mph,EPSG:4326\n");
        Write("node.csv", Nodes);
        Write("link.csv", Links + "A,C,1,100,,0\n");
        Assert.Equal(
            [("A", "B", 120.7, 96.6, 3), ("B", "A", 120.7, 96.6, 3), ("B", "C", 111.2, 0, null)],
            Load("road={gmns: .}", AtNode).Road.Links
                .Select(l => (l.From, l.To, Math.Round(l.Km, 1), Math.Round(l.SpeedKmh ?? 0, 1), l.Lanes)));
        AssertOnly(Warnings("road={gmns: .}", AtNode), "link.csv:4", "left out");
        Assert.Equal(75, Load("road={gmns: .}", "road.gmns.length_unit=km", AtNode).Road.Links[0].Km);

        Write("link.csv", Links + "A,C,maybe,100,,1\n");
        AssertOnly(Faults("road={gmns: .}", AtNode), "link.csv:4", "true or false");
    }
}
