namespace Layby.Files.Tests;

/// <summary>Where a table stands in its file, and which of its rows are records.</summary>
public sealed class LayoutTests : Folder
{
    private const string ByPosition = "sites={file: t.csv, columns: {id: column 1, km: column 2}}";

    [Theory]
    [InlineData("s1,K30+000\ns2,K60+000\n")]
    [InlineData("s1,30 km\ns2,60\n")]
    [InlineData("s1,18.64113577 mi\ns2,60\n")]
    [InlineData("Rest areas\n\ns1,30\ns2,60\n")]
    [InlineData("s1,30\ns2,60,a,b,c,d\n")]
    [InlineData("Name  Post  Toilets\n s1  30  4\n s2  60  4\n")]
    [InlineData("Name,Post\ns1,30\ns2,60\n")]
    public void The_first_row_is_kept_unless_it_is_a_header(string text)
    {
        Write("t.csv", text);
        Assert.Equal([("s1", 30), ("s2", 60)], Sites(ByPosition));
        Assert.Empty(Warnings(ByPosition));
    }

    [Fact]
    public void A_first_row_that_could_be_either_brings_a_warning()
    {
        Write("t.csv", "s0,n/a\ns1,30\n");
        AssertOnly(Warnings(ByPosition), "t.csv:1", "header: none");
        AssertOnly(Faults(ByPosition, "sites.header=none"), "t.csv:1", "km is 'n/a'");
        Write("t.csv", "Name,2024\ns1,30\n");
        Assert.Equal([("s1", 30)], Sites(ByPosition, "sites.header=1"));
    }

    [Fact]
    public void With_no_header_the_needed_columns_are_read_in_order()
    {
        Write("t.csv", "A,C,10\nA,C,10\nC,A,5\n");
        Assert.Equal([10, 10, 5], Load("demand.od=t.csv").Demand.Od.Select(pair => pair.Trips));
        Assert.Contains("read as origin, destination and trips", Warnings("demand.od=t.csv")[0].Cause, StringComparison.Ordinal);
        Write("t.csv", "7,A,C,10\n");
        Assert.Contains("no header", Faults("demand.od=t.csv")[0].Remedy, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Junctions,,,Service areas\nid,km,,id,km\nA,0,,s1,30\nB,100,,s2,60\nC,2000,,,\n")]
    [InlineData("Sites\nid,km\ns1,30\ns2,60\n\nInterchanges\nid,km\nA,0\nB,100\nC,2000\n")]
    [InlineData("Sites,,,,\nid,km,,,\ns1,30,,Exits,\ns2,60,,id,km\n,,,A,0\n,,,B,100\n,,,C,2000\n")]
    public void Tables_on_one_sheet_are_told_apart_by_their_titles(string text)
    {
        Write("t.csv", text);
        string[] both = ["sites=t.csv", "road.interchanges=t.csv"];
        Assert.Equal([("s1", 30), ("s2", 60)], Sites(both));
        Assert.Equal(["A", "B", "C"], Load(both).Road.Interchanges.Select(i => i.Id));
        Assert.Empty(Warnings(both));
    }

    [Fact]
    public void Tables_with_no_titles_need_their_cells_or_columns()
    {
        Write("t.csv", "id,km,,id,km\nA,0,,s1,30\nB,100,,s2,60\nC,2000,,,\n");
        AssertOnly(Faults("sites=t.csv"), "t.csv:", "A1:B, D1:E");
        Assert.Equal([("s1", 30), ("s2", 60)], Sites("sites={file: t.csv, cells: 'D1:E3'}"));
        Assert.Equal([("s1", 30), ("s2", 60)], Sites("sites={file: t.csv, columns: {id: column D, km: column E}}"));
    }

    [Fact]
    public void A_matrix_is_found_beside_a_list()
    {
        Write("t.csv", "id,km,,,A,C\ns1,30,,A,0,10\ns2,60,,C,5,0\ns3,90,,,,\n");
        Assert.Equal([("A", 10), ("C", 5)], Load("demand.od=t.csv").Demand.Od.Select(pair => (pair.Origin, pair.Trips)));
        Assert.Equal(3, Sites("sites=t.csv").Length);
    }

    [Fact]
    public void An_empty_column_within_a_table_parts_nothing()
    {
        Write("t.csv", "id,km,,existing\ns1,30,,4\ns2,60,,\n");
        Assert.Equal([4, 0], Load("sites=t.csv").Sites.Select(site => site.Existing));
    }

    [Theory]
    [InlineData("s0,10\nid,km\ns1,30\n", "t.csv:1", "1 row left out above the table")]
    [InlineData("id,km,note\ns1,30,\n,,a third is planned\n", "t.csv:3", "1 row left out as empty in every column")]
    [InlineData("road,id,km\nA1,a,10\nA1,b,90\nA2,c,5\nA2,d,70\n", "t.csv:4", "where 'road' becomes 'A2'")]
    [InlineData("county,id,km\nX,a,90\n,b,10\nY,c,70\n,d,5\n", "t.csv:4", "where 'county' becomes 'Y'")]
    [InlineData("id,km\na,1\nb,20\nc,30\nd,2\ne,25\nf,40\n", "t.csv:5", "2 follows 30")]
    [InlineData("id,county,km\na,X,40\nb,Y,5\nc,Y,50\nd,X,10\n", "t.csv:5", "the km posts of 'X' overlap those of 'Y'")]
    [InlineData("id,km\na,1\nb,20\nSource: road survey\n", "t.csv:4", "as notes below the table")]
    [InlineData("All distances in miles\nid,km\na,1\n", "t.csv:1", "This title says 'miles'")]
    [InlineData("id,km,note\na,1,x\nb,2,\"\nc,3,\"\nd,4,y\n", "t.csv:3", "starts on this line, and seems to contain further")]
    public void Rows_that_may_be_misread_bring_a_warning(string text, string where, string words)
    {
        Write("t.csv", text);
        AssertOnly(Warnings("sites=t.csv"), where, words);
    }

    [Theory]
    [InlineData("county,id,km\nX,a,10\nX,b,20\nY,c,30\nY,d,40\n")]
    [InlineData("note,id,km\np,a,10\nq,b,40\nr,c,20\ns,d,30\n")]
    [InlineData("status,id,km\nopen,a,10\nopen,b,40\nopen,c,50\nplanned,d,5\nplanned,e,30\nplanned,f,60\n")]
    public void Posts_that_are_only_unsorted_bring_none(string text)
    {
        Write("t.csv", text);
        Assert.Empty(Warnings("sites=t.csv"));
    }

    [Theory]
    [InlineData("""{"meta": {"links": []}, "result": {"rows": [{"id": "s1", "km": 30}, {"id": "s2", "km": 60}]}}""")]
    [InlineData("""{"fields": [{"name": "id"}], "items": [{"id": "s1", "km": 30}, {"id": "s2", "km": 60}]}""")]
    [InlineData("""{"exits": [{"id": "A", "km": 0}], "sites": [{"id": "s1", "km": 30}, {"id": "s2", "km": 60}]}""")]
    [InlineData("""{"features": [{"attributes": {"id": "s1", "km": 30}}, {"attributes": {"id": "s2", "km": 60}}]}""")]
    [InlineData("""{"columns": ["id", "km"], "data": [["s1", 30], ["s2", 60]]}""")]
    [InlineData("""[["id", "km"], ["s1", 30], ["s2", 60]]""")]
    [InlineData("{\"id\": \"s1\", \"km\": 30}\n{\"id\": \"s2\", \"km\": 60}\n")]
    public void Records_are_found_wherever_JSON_keeps_them(string text)
    {
        Write("t.txt", text);
        Assert.Equal([("s1", 30), ("s2", 60)], Sites("sites=t.txt"));
    }

    [Fact]
    public void JSON_that_is_unclear_or_partial_says_so()
    {
        Write("t.json", """{"open": [{"id": "s1", "km": 30}], "planned": [{"id": "s2", "km": 60}]}""");
        AssertOnly(Faults("sites=t.json"), "t.json:", "records: open");
        Assert.Equal([("s2", 60)], Sites("sites={file: t.json, records: planned}"));
        Write("t.json", """{"total_count": 250, "results": [{"id": "s1", "km": 30}]}""");
        AssertOnly(Warnings("sites=t.json"), "t.json:", "250 records, but holds 1");
    }

    [Fact]
    public void A_unit_in_the_cell_is_converted()
    {
        Write("t.csv", "id;km;grid_kw;detour_min\ns1;30;0,5 MW;1 min 30 s\ns2;60;350kW;90 s\n");
        Assert.Equal([(500, 1.5), (350, 1.5)], Load("sites=t.csv").Sites.Select(site => (site.GridKw!.Value, site.DetourMin)));
        Write("t.csv", "id,km,grid_kw\ns1,30,500 kVA\n");
        AssertOnly(Faults("sites=t.csv"), "t.csv:2", "grid_kw is '500 kVA'");
    }

    [Fact]
    public void Faults_that_differ_only_in_their_values_are_given_once()
    {
        Write("t.csv", $"id,km,existing\n{string.Concat(Enumerable.Range(1, 50).Select(i => $"s{i},{3000 + i},0\n"))}x,5,-1\n");
        IReadOnlyList<Fault> faults = Faults("sites=t.csv");

        Assert.Equal(["t.csv:2", "t.csv:52"], faults.Select(Where));
        Assert.Contains(
            "50 times (lines 2, 3, 4, 5, 6 and more), also with 3002, 3003,", faults[0].Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new byte[] { 0x1F, 0x8B, 8, 0, 0xE9 }, "packed with gzip")]
    [InlineData(new byte[] { 0, 0, 0x27, 0x0A, 0, 0 }, "a shapefile")]
    [InlineData(new byte[] { 3, 0x7C, 0xE9, 0x91, 0x41, 0, 0x20, 0xFF, 0x41, 0x42 }, "not text")]
    public void A_binary_file_is_not_blamed_on_its_encoding(byte[] bytes, string words)
    {
        Write("t.dat", bytes);
        AssertOnly(Faults("sites=t.dat"), "t.dat:", words);
    }

    private (string, double)[] Sites(params string[] settings) =>
        [.. Load(settings).Sites.Select(site => (site.Id, Math.Round(site.Km!.Value, 6)))];
}
