using CsCheck;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Tests;

namespace Layby.Files.Tests;

/// <summary>Trips for many dates, with hours across, turned round, and in OMX, Parquet and workbooks.</summary>
public sealed class TripTableTests : Folder
{
    private const string Od = "demand.od=t.csv";

    [Fact]
    public void The_mean_over_dates_keeps_the_trips_of_every_date() => Seeded.Each(
        Gen.Select(Gen.Int[1, 9], Gen.Bool, Gen.Int[1, 999]).Array[1, 30], 100, rows =>
        {
            Write("t.csv", "when,origin,destination,trips\n"
                + string.Concat(rows.Select(row => $"0{row.Item1}/03/2025,{(row.Item2 ? "A,C" : "C,A")},{row.Item3}\n")));
            Assert.Equal(
                rows.Sum(row => row.Item3) / (double)rows.DistinctBy(row => row.Item1).Count(),
                Load(Od, "demand.od.mean_over=when").Demand.Od.Sum(pair => pair.Trips),
                1e-9);
        });

    [Theory]
    [InlineData("", 250)]
    [InlineData(", mean_over: none", 500)]
    [InlineData(", where: {Tag: 2025-03-14}", 300)]
    [InlineData(", where: {Tag: [2025-03-13, 2025-03-14]}", 250)]
    public void Dates_give_their_mean_their_sum_or_one_day(string settings, double trips)
    {
        Write(
            "t.csv",
            "Tag;origin;destination;trips\n13.03.2025 07:00;A;C;50\n13.03.2025 08:00;A;C;150\n14.03.2025 07:00;A;C;300\n");
        Assert.Equal(trips, Load($"demand.od={{file: t.csv{settings}}}").Demand.Od.Sum(pair => pair.Trips));
    }

    [Theory]
    [InlineData("year,month,day,origin,destination,trips\n2025,1,3,A,C,10\n2025,2,3,A,C,30\n", 20, "2 dates under 'year'")]
    [InlineData("updated,origin,destination,trips\n2025-01-03,A,C,10\n2025-02-03,C,A,30\n", 40, null)]
    [InlineData(
        "n,class,origin,destination,trips\n1,car,A,C,9\n2,van,A,C,1\n3,car,C,A,9\n4,van,C,A,1\n", 20, "'class' (car, van)")]
    [InlineData("class,origin,destination,trips\ncar,A,C,9\nvan,A,C,1\nTotal,A,C,10\n", 10, "'class' (car, van, Total)")]
    [InlineData("date,origin,destination,trips\n2025-01-03,A,C,10\n2025-02-03,C,A,30\n", 40, "no pair has two")]
    public void Repeated_pairs_are_explained(string text, double trips, string? words)
    {
        Write("t.csv", text);
        Assert.Equal(trips, Load(Od).Demand.Od.Sum(pair => pair.Trips));
        Assert.Equal(words is not null, Warnings(Od) is [var only] && only.Cause.Contains(words!, StringComparison.Ordinal));
    }

    [Fact]
    public void Hours_across_and_dates_go_together()
    {
        string Row(string date, int at7) =>
            $"{date},A,C,{string.Join(',', Enumerable.Range(0, 24).Select(h => h == 7 ? $"{at7}" : ""))}\n";
        string hours = string.Join(',', Enumerable.Range(1, 24));
        Write("t.csv", $"date,origin,destination,{hours}\n{Row("2025-03-03", 10)}{Row("2025-03-04", 30)}");
        Assert.Equal([(7, 20)], Load(Od, "demand.profile=null").Demand.Od.Select(pair => (pair.Hour!.Value, pair.Trips)));
    }

    [Fact]
    public void Hours_across_may_have_gaps_and_be_in_any_order()
    {
        Write("t.csv", "origin,destination,16:00,17:00,07:00,08:00,09:00,10:00\nA,C,16,17,7,8,9,10\n");
        Assert.Equal(
            [7, 8, 9, 10, 16, 17], Load(Od).Demand.Od.Where(pair => pair.Hour == pair.Trips).Select(p => p.Trips).Order());
        string hours = string.Join(',', Enumerable.Range(0, 24).Select(hour => $"{hour}").Order(StringComparer.Ordinal));
        Write("t.csv", $"origin,destination,{hours}\nA,C,{hours}\n");
        Assert.Equal(24, Load(Od).Demand.Od.Count(pair => pair.Hour == pair.Trips));
    }

    [Fact]
    public void A_repeated_header_of_hours_across_is_counted_in_the_notes()
    {
        const string Header = "origin,destination,07:00,08:00,09:00,10:00\n";
        Write("t.csv", $"{Header}A,C,1,2,3,4\n{Header}C,A,5,6,7,8\n");
        LoadedScenario loaded = ScenarioFile.Read(Root, [Od]);

        Assert.Equal(36, loaded.Scenario.Demand.Od.Sum(pair => pair.Trips));
        Assert.Single(loaded.Notes, note => note.Text == "1 row left out as copies of the header (line 3).");
    }

    [Fact]
    public void Hours_from_1_to_24_are_named_by_their_ends()
    {
        Write("t.csv", "origin,destination,hour,trips\nA,C,1,5\nA,C,24,5\n");
        Assert.Equal([0, 23], Load(Od).Demand.Od.Select(pair => pair.Hour!.Value));
    }

    [Fact]
    public void A_matrix_with_no_ids_is_in_the_order_of_the_road()
    {
        Write("t.csv", "0,0,7\n0,0,0\n0,3,0\n");
        Assert.Equal([("A", "C", 7), ("C", "B", 3)], Load(Od).Demand.Od.Select(p => (p.Origin, p.Destination, p.Trips)));
        AssertOnly(Warnings(Od), "t.csv:1", "in the road's order: A, B, C");
    }

    [Theory]
    [InlineData("Destination/Origin", true)]
    [InlineData("D\\O", true)]
    [InlineData("nach \\ von", true)]
    [InlineData("Destination", true)]
    [InlineData("From → To ↓", true)]
    [InlineData("终点\\起点", true)]
    [InlineData(",Origin,\n", true)]
    [InlineData(",Origin,\ndestination", true)]
    [InlineData("from \\ to", false)]
    [InlineData("From → To", false)]
    [InlineData("To → From ↓", false)]
    [InlineData("O/D", false)]
    [InlineData(",To,\nFrom", false)]
    [InlineData("Toll gate", false)]
    public void The_corner_says_which_way_a_matrix_runs(string corner, bool isTurned)
    {
        Write("t.csv", $"{corner},A,C\nA,,10\nC,0,\n");
        Assert.Equal(isTurned ? "C" : "A", Assert.Single(Load(Od).Demand.Od).Origin);
        Assert.Equal("A", Assert.Single(Load(Od, "demand.od.rows=origins").Demand.Od).Origin);
    }

    [Theory]
    [InlineData("be_i2", "NA = -1 marks 1 cell")]
    [InlineData("be_f4_zlib", "NA = -1 marks 1 cell")]
    [InlineData("le_i8", "NA = -1 marks 1 cell")]
    [InlineData("half", "NA = -1 marks 1 cell")]
    [InlineData("nan", "NA = NaN marks 1 cell")]
    [InlineData("text_na", "NA = 0.1 marks 1 cell")]
    [InlineData("pa", "productions and attractions")]
    public void OMX_is_read_in_any_type_with_a_lookup_for_each_side(string matrix, string warning)
    {
        string od = $"demand.od={{file: '{Form("types.omx")}', matrix: {matrix}}}";
        Assert.Equal(
            [("C", "B", 7), ("A", "C", 5), ("A", "A", 3)], Load(od).Demand.Od.Select(p => (p.Origin, p.Destination, p.Trips)));
        Assert.Contains(Warnings(od), fault => fault.Cause.Contains(warning, StringComparison.Ordinal));
    }

    [Fact]
    public void Parquet_is_read_in_each_type_and_row_group()
    {
        CellGrid grid =
            TableReader.Open(File.ReadAllBytes(Form("types.parquet")), new TableSource(), _ => false, new ReadContext(""));
        Assert.Equal(
            [
                "origin|destination|trips|date|hour|start|stamp|share|soc.mean",
                "A|C|1.25|2025-03-03|07:00:00|2025-03-03 08:10:00|2025-03-03 07:10:00Z|0.1|0.5",
                "C|A|2|2025-03-03|08:00:00||2025-03-03 07:10:00Z||",
                "A|B|3.5|2025-03-03|09:00:00|2025-03-03 17:00:00|2025-03-03 07:10:00Z||0.7",
            ],
            grid.Rows.Select(row => string.Join('|', row.Cells)));
    }

    [Fact]
    public void A_formula_with_a_stand_in_result_is_a_fault_only_where_it_is_read()
    {
        string od = $"demand.od={Form("zero-results.xlsx")}";
        Assert.Equal(150, Load(od).Demand.Od.Sum(pair => pair.Trips));
        Assert.Equal(["zero-results.xlsx:2", "zero-results.xlsx:3"], Faults(od, "demand.od.columns.trips=twice").Select(Where));
    }

    [Theory]
    [InlineData("<c r='C2'><f>1+1</f></c>", null)]
    [InlineData("<c r='C2'><f t='shared' si='0'/><v/></c>", null)]
    [InlineData("<c r='C2'><f>1-1</f><v>0</v></c>", 0)]
    [InlineData("<c r='C2'><f>1+1</f><v>2</v></c>", 2)]
    [InlineData("<c r='C2' t='str'><f>T(1)</f><v></v></c>", 0)]
    public void An_optional_cell_never_takes_the_default_for_want_of_a_result(string cell, int? existing)
    {
        string sheet = Xlsx.Sheet([["id", "km", "existing"], ["s1", 30]])
            .Replace("</row></sheetData>", $"{cell}</row></sheetData>");
        Write("t.xlsx", Xlsx.Pack(("S", sheet)));
        if (existing is null)
        {
            AssertOnly(Faults("sites=t.xlsx"), "t.xlsx:2", "no stored result");
            return;
        }

        Assert.Equal(existing, Load("sites=t.xlsx").Sites[0].Existing);
    }

    private static string Form(string name) => Repository.PathTo($"tests/cases/forms/{name}");
}
