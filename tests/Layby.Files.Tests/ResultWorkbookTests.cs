using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using Layby.Files.Documents;
using Layby.Files.Exports;
using Layby.Files.Tables;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;

namespace Layby.Files.Tests;

public sealed class ResultWorkbookTests : IDisposable
{
    private readonly string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.xlsx");

    /// <summary>120 EVs a day, each of which must charge at s1.</summary>
    private static Scenario Tiny => new()
    {
        Currency = "EUR",
        Road = new() { Interchanges = [new("A", 0), new("B", 150)] },
        Sites = [new("s1") { Km = 60, MaxFixed = 8 }],
        Demand = new() { Od = [new("A", "B", 1200)], Profile = [.. Enumerable.Repeat(1.0, 24)], EvShare = 0.1 },
        Vehicles = [new("car") { BatteryKwh = 60, KwhPer100Km = 20, Soc = new(0.3, 0) }],
        Charging = new() { Minutes = 20 },
        Fixed = new() { Kw = 160, Price = 36500, LifeYears = 10, UpkeepPerDay = 5 },
        Costs = new() { TimePerHour = 25, AnxietyPerHour = 0, Failure = 500, DiscountRate = 0 },
    };

    public void Dispose() => File.Delete(path);

    [Fact]
    public void The_figures_read_back_by_day_type_and_hour()
    {
        Save(Tiny with { Days = [new("work", 300), new("feast", 65) { Scale = 2 }], Limits = new() { Budget = 1000 } });

        Assert.Equal(3 * 36500, Number(Read("Summary").Single(row => row["Figure"] == "Investment (EUR)")["Plan"]));
        Assert.Equal(3 * 10, Number(Read("Costs")[0]["Plan (EUR a day)"]), 1e-9);
        Assert.Equal(1000, Number(Assert.Single(Read("Broken limits"))["Allowed"]));
        Dictionary<string, string>[] hours = Read("Hourly");
        Assert.Equal(48, hours.Length);
        Assert.Equal(240, hours.Where(row => row["Day type"] == "feast").Sum(row => Number(row["Arrivals (cars)"])), 0.01);
        Assert.Equal([3], Read("Sites").Select(row => (int)Number(row["Fixed chargers"])));
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("</script>&amp;")]
    [InlineData("a\u0001b\u001Bc\td\ne")]
    [InlineData("_x0041_")]
    [InlineData("宜宾东 안성휴게소 🚗")]
    [InlineData("007")]
    public void Names_stay_text_and_numbers_stay_numbers(string name)
    {
        Save(Tiny, name);

        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using (IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(File.ReadAllBytes(path))))
        {
            Assert.True(reader.NextResult() && reader.Read() && reader.Read());
            Assert.Equal<object>(["s1", name, 60.0, 3.0], Enumerable.Range(0, 4).Select(reader.GetValue));
        }

        using ZipArchive parts = ZipFile.OpenRead(path);
        using StreamReader sheet = new(parts.GetEntry("xl/worksheets/sheet2.xml")!.Open());
        string xml = sheet.ReadToEnd();
        Assert.DoesNotContain("<f>", xml, StringComparison.Ordinal);
        Assert.Contains("state=\"frozen\"", xml, StringComparison.Ordinal);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private void Save(Scenario scenario, string? name = null)
    {
        Result result = new Planner(scenario).Evaluate([new("s1", 3)], cancellation: TestContext.Current.CancellationToken);
        ResultWorkbook.Save(path, scenario with { Sites = [scenario.Sites[0] with { Name = name }] }, result);
    }

    private Dictionary<string, string>[] Read(string sheet)
    {
        TableSource source = new() { File = path, Sheet = sheet };
        CellGrid grid = TableReader.Open(File.ReadAllBytes(path), source, _ => true, new ReadContext(""));
        string[] headings = grid.Rows[0].Cells;
        return [.. grid.Rows.Skip(1).Select(row => headings.Index().ToDictionary(head => head.Item, head => row[head.Index]))];
    }
}
