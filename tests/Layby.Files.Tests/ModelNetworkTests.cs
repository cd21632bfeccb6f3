using Layby.Evaluation;

namespace Layby.Files.Tests;

/// <summary>Networks from traffic models, in GMNS and TNTP.</summary>
public sealed class ModelNetworkTests : Folder
{
    private const string Links = "from_node_id,to_node_id,directed,length,allowed_uses,geometry\n";
    private const string Metadata = "<NUMBER OF ZONES> 3\n<FIRST THRU NODE> 1\n<END OF METADATA>\n";
    private static readonly string[] Gmns = ["road={gmns: .}", "sites=[{id: s, node: B}]"];
    private static readonly string[] Tntp = ["road={links: net.tntp}", "sites=[{id: s, node: 4}]", "demand.od=trips.tntp"];

    public ModelNetworkTests()
    {
        Write("config.csv", "long_length,speed\nkm,kph\n");
        Write("node.csv", "node_id,x_coord,y_coord\nA,0,0\nB,1,0\nC,2,0\n");
        Write("link.csv", $"{Links}A,B,0,120,,\nB,C,0,120,,\n");
        Write("trips.tntp", "<TOTAL OD FLOW> 30\n<END OF METADATA>\nOrigin 1\n 1 : 0.0; 2 : 10;\n 3 : 20.0\n");
    }

    [Theory]
    [InlineData("\"bus, TRUCK\"", null, false, true)]
    [InlineData("\"truck,sov\"", null, true, false)]
    [InlineData("private", null, true, false)]
    [InlineData("goods", null, false, true)]
    [InlineData("class9", null, true, true)]
    [InlineData("class9", "class1", false, true)]
    [InlineData("class9", "class9", true, false)]
    public void A_link_is_open_if_its_uses_hold_cars(string uses, string? carUses, bool isOpen, bool warns)
    {
        Write("use_group.csv", "use_group,uses\nprivate,\"light, bike\"\nlight,\"hov2, private\"\ngoods,truck\n");
        Write("link.csv", $"{Links}A,B,0,120,,\nB,C,0,120,,\nA,C,0,230,{uses},\n");
        string[] settings = [.. Gmns, $"road.gmns.car_uses={carUses ?? "null"}"];

        Assert.Equal(isOpen ? 6 : 4, Load(settings).Road.Links.Count);
        Assert.Equal(warns, Warnings(settings).Any(warning => Where(warning) == "link.csv:4"));
    }

    [Theory]
    [InlineData("EPSG:25832", "0,0", "30000,40000", "", 50)]
    [InlineData("+proj=lcc +units=us-ft", "0,0", "30000,40000", "", 15.24)]
    [InlineData("27700", "0,0", "30000,40000", "\"LINESTRING (0 0, 30000 0, 30000 40000)\"", 70)]
    [InlineData("EPSG:7844", "0,0", "1,0", "", 111.19)]

    // At 60° north, a degree of longitude is half as long as Web Mercator draws it.
    [InlineData("urn:ogc:def:crs:EPSG::3857", "0,8399737.89", "111319.49,8399737.89", "", 55.6)]
    public void An_empty_length_is_measured_in_the_network_s_coordinates(string crs, string a, string b, string shape, double km)
    {
        Write("config.csv", $"long_length,crs\nkm,{crs}\n");
        Write("node.csv", $"node_id,x_coord,y_coord\nA,{a}\nB,{b}\nC,NaN,NaN\n");
        Write("link.csv", $"{Links}A,B,0,NaN,,{shape}\nB,C,0,5,,\n");
        Assert.Equal(km, Load(Gmns).Road.Links[0].Km, 0.01);
    }

    [Fact]
    public void The_other_links_show_the_unit_of_an_unknown_projection()
    {
        Write("config.csv", "long_length,crs\nkm,3735\n");
        Write("node.csv", "node_id,x_coord,y_coord\nA,0,1000\nB,100000,1000\nC,200000,1000\n");
        Write("link.csv", $"{Links}A,B,0,,,\nB,C,0,33,,\n");
        Assert.Equal(30.48, Load(Gmns).Road.Links[0].Km, 1e-9);
    }

    [Theory]
    [InlineData("o_zone_id,d_zone_id,volume\nA,B,1\n", "null", "C", false)]
    [InlineData("o_node_id,d_node_id,volume\nA,B,1\n", "null", "B", false)]
    [InlineData("origin,destination,trips\nA,B,1\n", "null", "B", true)]
    [InlineData("origin,destination,trips\nA,B,1\n", "zones", "C", false)]
    [InlineData("x,A,Z\nA,0,1\nZ,0,0\n", "null", "B", false)]
    public void Trips_run_between_zones_where_they_say_so(string trips, string setting, string destination, bool warns)
    {
        Write("node.csv", "node_id,x_coord,y_coord,zone_id\nA,0,0,A\nB,1,0,Z\nC,2,0,B\n");
        Write("od.csv", trips);
        string[] settings = [.. Gmns, "demand.od=od.csv", $"road.gmns.trips_between={setting}"];

        Assert.Equal(destination, Assert.Single(Load(settings).Demand.Od).Destination);
        Assert.Equal(warns, Warnings(settings).Any(warning => warning.Remedy.Contains("trips_between")));
    }

    [Theory]
    [InlineData("", "B")]
    [InlineData("centroid", "C")]
    public void A_zone_of_several_nodes_is_at_its_centroid_or_its_middle(string type, string node)
    {
        Write("node.csv", $"node_id,x_coord,y_coord,zone_id,node_type\nD,0,1,1.0,\nA,0,0,2,\nB,1,0,2,\nC,2,0,2.0,{type}\n");
        Write("link.csv", $"{Links}A,B,0,120,,\nB,C,0,120,,\nA,D,0,120,,\n");
        Assert.Equal(node, Load([.. Gmns, "demand.od=[{origin: 1, destination: 2, trips: 5}]"]).Demand.Od[0].Destination);
    }

    [Theory]
    [InlineData("~ a b c d\n1 4 4000 60 30 0.15 4 0 0 1 ;\n", "null", 60, 120, 2)]
    [InlineData("1\t4\t6100\t60\t0.5\t0.15\t4\t0\t0\t1;\n", "null", 60, 120, 3)]
    [InlineData("1 4 1 60 60 0.15 4 0 0 1\n", "miles", 96.56, 96.56, null)]
    [InlineData("~\tTail\tHead\tCapacity (veh/h)\tLength (ft)\tTime (min)\t;\n1 4 1800 5280 1 ;\n", "null", 1.61, 96.56, 1)]
    public void TNTP_links_get_lengths_speeds_and_lanes(string link, string unit, double km, double kmh, int? lanes)
    {
        Write("net.tntp", Metadata + link);
        RoadLink read =
            Load([.. Tntp[..2], $"road.links.length_unit={unit}", "demand.od=[[origin, destination, trips], [1, 4, 5]]"])
            .Road.Links[0];
        Assert.Equal((km, kmh, lanes), (Math.Round(read.Km, 2), Math.Round(read.SpeedKmh!.Value, 2), read.Lanes));
    }

    [Fact]
    public void No_trip_passes_through_a_TNTP_zone()
    {
        // Through zone 2 it is 20 km from 1 to 3, and by node 4 it is 400.
        Write("net.tntp", Metadata.Replace("NODE> 1", "NODE> 4")
            + "1 2 2000 10 6 ;\n2 3 2000 10 6 ;\n1 4 2000 200 120 ;\n4 3 2000 200 120 ;\n");
        Scenario scenario = Load(Tntp);

        Assert.Equal(["2 (arrival)", "3 (arrival)"], scenario.Demand.Od.Select(pair => pair.Destination));
        var facts = ScenarioSummary.Of(scenario);
        Assert.Equal(20 * 0.2, facts.NeedChargePerDay + facts.UnservablePerDay, 0.05);
    }

    [Fact]
    public void A_TNTP_file_that_is_cut_off_says_so()
    {
        Write("net.tntp", $"<NUMBER OF LINKS> 4\n{Metadata}1 2 2000 10 6 ;\n2 3 2000 10 6 ;\n3 4 2000 10 6 ;\n");
        Write("trips.tntp", "<TOTAL OD FLOW> 30\n<END OF METADATA>\nOrigin 1\n 2 : 10;\n");
        Assert.Equal(
            ["The metadata give 4 links, but the file holds 3.", "The metadata give 30 trips, but the file holds 10."],
            Warnings(Tntp).Select(warning => warning.Cause).Where(cause => cause.Contains("metadata")));
        Write("trips.tntp", "<END OF METADATA>\nOrigin 1\n 2 : 10; 3 :");
        AssertOnly(Faults(Tntp), "trips.tntp:3", "'3 :' is not a destination with its trips");
    }
}
