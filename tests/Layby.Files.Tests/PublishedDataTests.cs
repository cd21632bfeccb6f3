using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Tables;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Tests;

namespace Layby.Files.Tests;

/// <summary>Files as their publishers saved them. The figures were worked out with Python's csv and zlib modules.</summary>
[Trait("Tier", "Slow")]
public sealed class PublishedDataTests : Folder
{
    [Fact]
    public void Ireland_loads_untouched()
    {
        Scenario ireland = ScenarioFile.Load(Repository.Shared("cases/ireland"));
        Assert.Equal((90, 304, 90), (ireland.Road.Nodes.Count, ireland.Road.Links.Count, ireland.Sites.Count));
        Assert.Equal(11_015.4, ireland.Road.Links.Sum(link => link.Km), 6);
        Assert.Equal(764_406, ireland.Demand.Od.Sum(pair => pair.Trips), 0.5);
        Assert.Equal(-(8 + (21.5 / 60)), ireland.Road.Nodes[0].Lon!.Value, 9);
        Assert.Equal(("1", "Dungloe"), (ireland.Sites[0].Node, ireland.Sites[0].Name));
    }

    [Theory]
    [InlineData("Freeway_Interchange", 10, 12, 15_671.7129)]
    [InlineData("Lima", 2232, 6095, 11_545_345)]
    public void A_GMNS_example_loads_and_its_lengths_are_seen_to_be_feet(string name, int nodes, int links, double feet)
    {
        string[] settings =
        [
            $"road={{gmns: '{Repository.Shared($"data/gmns/{name}")}'}}",
            "sites=[{id: s, node: 5}]",
            "demand.od=[[origin, destination, trips], [12, 1, 9]]",
        ];
        Assert.Contains(
            "length_unit: feet", Assert.Single(Warnings(settings), w => w.Key == "road.links").Remedy, StringComparison.Ordinal);

        settings = [.. settings, "road.gmns.length_unit=feet"];
        Road road = Load(settings).Road;
        Assert.Equal((nodes, links), (road.Nodes.Count, road.Links.Count));
        Assert.Equal(feet * 0.0003048, road.Links.Sum(link => link.Km), 1e-4);
        Assert.DoesNotContain(Warnings(settings), warning => warning.Key == "road.links");
    }

    [Fact]
    public void Lima_has_its_demand()
    {
        string lima = Repository.Shared("data/gmns/Lima");
        Demand demand = Load($"road={{gmns: '{lima}'}}", "sites=[{id: s, node: 5}]", $"demand.od={lima}/demand.csv").Demand;
        Assert.Equal((13_000, 32_041), (demand.Od.Count, demand.Od.Sum(pair => pair.Trips)));
    }

    [Theory]
    [InlineData("{origin: column 4, destination: column 5, trips: column 12}", 2_397_501)]
    [InlineData("{origin: 출발영업소명, destination: 도착영업소명, trips: 도착지방향1종교통량}", 2_231_026)]
    public void The_Korean_toll_table_loads(string columns, double trips)
    {
        string file = Repository.Shared("data/korea/cc.csv");
        IEnumerable<string> gates = File.ReadLines(file).Skip(1).SelectMany(line => line.Split(',')[3..5]).Distinct();
        Write("gates.csv", $"id,km\n{string.Concat(gates.Select((gate, km) => $"{gate},{km}\n"))}");
        Demand demand = Load("road.interchanges=gates.csv", $"demand.od={{file: '{file}', columns: {columns}}}").Demand;
        Assert.Equal((3505, trips), (demand.Od.Count, demand.Od.Sum(pair => pair.Trips)));
    }

    [Fact]
    public void The_OMX_example_loads()
    {
        string file = Repository.Shared("data/omx/example.omx");
        TableSource source = new() { File = file, Matrix = "IVT", Lookup = ["NO"] };
        TableKind od = (TableKind)((KeySection)ScenarioKeys.Scenario["demand"]!.Kind)["od"]!.Kind;
        ReadContext reading = new("");
        OdPair[] pairs = (OdPair[])od.Bind(TableReader.FromBytes(File.ReadAllBytes(file), source, od, reading), "od", reading);
        Assert.Empty(reading.Faults);
        Assert.Equal(234_636, pairs.Length);
        Assert.Equal(80_373_220_971.35, pairs.Sum(pair => pair.Trips), 1.0);
    }

    [Fact]
    public void The_Austrian_binary_workbook_opens()
    {
        byte[] bytes = File.ReadAllBytes(Repository.Shared("data/austria/Jahr19_ASFINAG_Verkehrsstatistik_BW.xls"));
        CellGrid grid = TableReader.Open(bytes, new() { Sheet = "Daten" }, _ => false, new ReadContext(""));
        Assert.Contains(
            grid.Rows, row => row.Cells.Contains("A01") && row.Cells.Contains("gesamt") && row.IsNumeric!.Contains(true));
    }
}
