using System.Text;

namespace Layby.Files.Tests;

public sealed class TableTests : Folder
{
    [Theory]
    [InlineData("origin,destination,trips\nA,B,1234.5\nC,A,2000")]
    [InlineData("origin,destination,trips\rA,B,1234.5\r\nC,A,2e3\r")]
    [InlineData("origin,destination,trips\nA,B,\"1,234.5\"\nC,A,\"2,000\"\n")]
    [InlineData("origin;destination;trips\nA;B;1.234,5\nC;A;2.000\n")]
    [InlineData("sep=;\norigin;destination;trips\nA;B;1\u00A0234,5\nC;A;2 000\n")]
    [InlineData("origin\tdestination\ttrips\tnote\nA\tB\t1'234.5\t\nC\tA\t２０００\ta, b, c, d\n")]
    [InlineData("Trips, by origin\n,,\n TRIPS , Origin,Destination \n1234.5, a ,\"B\"\n  \n2000,c,a\n3234.5,Total,\n,,\n")]
    [InlineData("origin,destination,trips\nA,B,1234.5,\nC,A,2000,\nB,A,-,\n")]
    [InlineData(",A,B,C\nA,,1234.5,0\nB,-,-,-\nC,2000\n")]
    [InlineData("Cars;2024\nfrom;C;B;A;合计;Note\nA;0;1234,5;0;1234,5;seen\nB;0;0;0;0;\nC;0;0;2000;2000;\nSum;0;1;2;;\n")]
    public void Every_form_gives_the_same_trips(string text)
    {
        Write("od.csv", text);
        Assert.Equal([new("A", "B", 1234.5), new("C", "A", 2000)], Load("demand.od=od.csv").Demand.Od.Where(p => p.Trips > 0));
        Assert.Empty(Warnings("demand.od=od.csv"));
    }

    [Theory]
    [InlineData("origin,destination,trips\nA,B,\"1,234\"\nA,C,\"2,345\"\n", 2, "decimal: point")]
    [InlineData("origin;destination;trips\nA;B;7\nA;C;1.234\n", 3, "ambiguous")]
    [InlineData("origin,destination,trips\nA,B,\"1,5\"\nA,C,1.234\n", 3, "ambiguous")]
    [InlineData("origin,destination,trips\nA,B,1,234\nA,C,2\n", 2, "4 cells")]
    [InlineData("origin,destination,trips,note\nA,B,1,5,\nA,C,2,\n", 2, "5 cells")]
    [InlineData("origin,destination,trips\nA,B,\"1,23,4\"\n", 2, "trips is '1,23,4'")]
    [InlineData("origin,destination,trips,note\nA,B,1,\"open\nA,C,2,\n", 2, "never closed")]
    [InlineData("origin,destination,trips,note\nA,B,1,\"two\nlines\"\n\nA,C,#REF!,\n", 5, "formula")]
    [InlineData("origin,destination,tirps\nA,B,1\nA,C,2\n", 1, "columns: {trips: tirps}")]
    [InlineData("origin,destination,trips,Trips\nA,B,1,2\n", 1, "both headed")]
    [InlineData("origin,destination,trips\nA,B,\n", 2, "trips is empty")]
    [InlineData("origin,destination,trips\nA,Bb,1\nC,Bb,1\n", 2, "Did you mean 'B'?")]
    [InlineData(",A,B,Q\nA,0,1,2\nB,1,0,2\n", 1, "'Q' is not an interchange")]
    [InlineData(",A,B\nA,0,1\nB,-1,0\n", 3, "trips is -1")]
    [InlineData("", null, "empty")]
    [InlineData("PK\u0003\u0004", null, "workbook")]
    public void A_bad_table_gives_one_fault_on_its_line(string text, int? line, string words)
    {
        Write("od.csv", text);
        AssertOnly(Faults("demand.od=od.csv"), $"od.csv:{line}", words);
    }

    [Theory]
    [InlineData("point", 1234)]
    [InlineData("comma", 1.234)]
    public void The_decimal_setting_settles_a_number(string mark, double trips)
    {
        Write("od.csv", "origin;destination;trips\nA;C;1,234\n");
        Assert.Equal(trips, Load("demand.od=od.csv", $"demand.od.decimal={mark}").Demand.Od[0].Trips);
    }

    [Fact]
    public void Columns_and_where_pick_from_a_wider_file()
    {
        Write("areas.csv", "Road,Code,Post (km),km\nA1,x,10,1\nA2,y,bad,2\na3,z,30,3\n");
        const string Table = "sites={file: areas.csv, columns: {id: Code, name: Code, km: Post (km)}, where: {Road: [A1, A3]}}";

        Assert.Equal([new("x") { Name = "x", Km = 10 }, new("z") { Name = "z", Km = 30 }], Load(Table).Sites);
        Assert.Contains("A1, A2, a3", Assert.Single(Faults(Table, "sites.where.Road=A9")).Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void A_list_of_numeric_ids_under_unknown_headings_is_not_taken_for_a_matrix()
    {
        Write("od.csv", "from,to,count\n1,2,3\n2,3,1\n3,1,2\n");
        IReadOnlyList<Fault> faults = Faults("road.interchanges=[[id, km], [1, 0], [2, 50], [3, 90]]", "demand.od=od.csv");
        Assert.Equal(["od.csv:1", "od.csv:1", "od.csv:1"], faults.Select(Where));
    }

    [Theory]
    [InlineData("id,km,max_fixd\ns1,10,3\n", 1, 1, "If it means max_fixed")]
    [InlineData("id,km,max_fixed,lat\ns1,10,-,-\n", 1, 2, "read as 0")]
    [InlineData("id,km,existing\ns1,10,1\ns2,20,2\nTotal,,3\n", 2, 4, "ignored")]
    [InlineData("id,km\ns1,10\nTotal,25\n", 2, 3, "read like any other")]
    public void A_doubtful_reading_brings_a_warning(string text, int sites, int line, string words)
    {
        Write("sites.csv", text);
        Assert.Equal(sites, Load("sites=sites.csv").Sites.Count(site => site.Lat is null));
        AssertOnly(Warnings("sites=sites.csv"), $"sites.csv:{line}", words);
    }

    [Fact]
    public void Vehicles_may_come_from_a_file()
    {
        Write("v.csv", "id,battery_kwh,kwh_per_100km,soc.mean,SOC sd,soc_at\nvan,80,28,0.5,0.1,first_site\n");
        Assert.Equal(new SocDistribution(0.5, 0.1) { At = SocPlace.FirstSite }, Load("vehicles=v.csv").Vehicles[0].Soc);
    }

    [Theory]
    [InlineData("utf-8", true, "宜宾东 ✅")]
    [InlineData("utf-16", true, "宜宾东")]
    [InlineData("utf-16BE", true, "양산")]
    [InlineData("utf-16", false, "Süd")]
    [InlineData("windows-1252", false, "Raststätte Größe – Évora")]
    [InlineData("windows-1252", false, "Conceição")]
    [InlineData("gbk", false, "宜宾东服务区")]
    [InlineData("gbk", false, "自贡A区")]
    [InlineData("ks_c_5601-1987", false, "서울만남의광장 안성 천안삼거리")]
    public void Encodings_are_told_apart(string name, bool marked, string id)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Write("sites.csv", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"id,km\r\n{id},10\r\n")]);
        Assert.Equal(id, Load("sites=sites.csv").Sites[0].Id);
    }

    [Fact]
    public void A_short_legacy_file_is_settled_by_a_setting_or_by_known_ids()
    {
        Write("sites.csv", Encoding.GetEncoding(949).GetBytes("id,km\n양산,10\n"));
        AssertOnly(Faults("sites=sites.csv"), "sites.csv:2", "encoding: ");

        Scenario s = Load("sites={file: sites.csv, encoding: cp949}");
        string plan = Write("plan.csv", Encoding.GetEncoding(949).GetBytes("site,fixed\n양산,3\n"));
        Assert.Equal([new SitePlan("양산", 3)], PlanFile.Load(plan, s));
    }

    [Fact]
    public void A_stray_byte_in_UTF8_is_named_by_its_line()
    {
        Write("sites.csv", [.. "id,km\nSüd,10\nCaf"u8, 0xE9, .. ",20\n"u8]);
        AssertOnly(Faults("sites=sites.csv"), "sites.csv:3", "utf-8");
    }
}
