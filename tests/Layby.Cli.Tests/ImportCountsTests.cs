using System.Text.Json.Nodes;
using Layby.Tests;
using static System.FormattableString;

namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class ImportCountsTests() : Importing("counts")
{
    private static readonly DateTime Monday = new(2023, 3, 6);

    [Fact]
    public void A_year_gives_day_types_that_add_up_to_its_traffic()
    {
        // 17:00 carries 1000 plus the day of the year, so the 30th busiest hour is on day 336, Saturday 2 December.
        static int Count(DateTime t) => t.Hour == 17 ? 1000 + t.DayOfYear : t.DayOfWeek == DayOfWeek.Sunday ? 50 : 100;
        DateTime[] hours = Hours(new DateTime(2023, 1, 1), 365);
        string file = Table("when,timestamp,vehicles", hours.Reverse().Select(t => Invariant($"x,{t:s},{Count(t)}")));

        JsonNode figures = Figures(file);
        Scenario scenario = Pasted(file);

        double meanDay = hours.Sum(Count) / 365.0;
        Assert.Equal(meanDay, (double)figures["mean_day"], 6);
        Assert.Equal("2023-12-02 17:00", (string)figures["design_hour"]["start"]);
        Assert.Equal(
            [("weekday", 260), ("saturday", 51), ("sunday", 53), ("design", 1.0)], scenario.Days.Select(d => (d.Id, d.PerYear)));
        Assert.Equal(365, scenario.Days.Sum(day => day.PerYear * day.Scale), 0.02);
        Assert.Equal((2300 + 1336) / meanDay, scenario.Days[^1].Scale, 1e-4);
        Assert.Equal(1336, scenario.Days[^1].Profile[17]);
    }

    [Fact]
    public void Weeks_that_are_a_tenth_above_and_below_the_mean_give_that_day_cv()
    {
        static int Count(DateTime t) =>
            (t.DayOfWeek == DayOfWeek.Sunday ? 50 : 100) * ((t - Monday).Days / 7 % 2 == 0 ? 110 : 90);
        string file = Table("timestamp,vehicles", Hours(Monday, 280).Select(t => Invariant($"{t:s},{Count(t)}")));

        Assert.Equal(0.1, Pasted(file).Demand.DayCv, 0.002);
    }

    [Theory]
    [InlineData(1500, true)]
    [InlineData(1050, false)]
    public void A_design_day_with_a_much_busier_hour_is_pointed_out(int busiest, bool warns)
    {
        int Count(DateTime t) => t == Monday.AddHours(8) ? busiest : t == Monday.AddHours(17) ? 1000 : 100;
        string file = Table("timestamp,vehicles", Hours(Monday, 14).Select(t => Invariant($"{t:s},{Count(t)}")));

        string warnings = Layby("import", "counts", file, "--design-hour", "2").Exits(0).Error;

        Assert.Equal(warns, warnings.Contains("above the design hour", StringComparison.Ordinal));
    }

    [Fact]
    public void Gaps_and_duplicates_are_reported_and_bias_nothing()
    {
        IEnumerable<DateTime> quarters =
            Hours(Monday, 14).SelectMany(t => Enumerable.Range(0, 4).Select(q => t.AddMinutes(15 * q)));
        string[] rows = [.. quarters.Select(t => Invariant($"{t:dd/MM/yyyy},{t:H:mm},{t.Hour + 1}"))];
        string file = Table("Date,Time,Flow", [.. rows[..96], .. rows[105..], rows[500], rows[501], "20/03/2023,0:00,-1"]);

        JsonNode figures = Figures(file);

        Assert.Equal((15, 333), ((int)figures["period_min"], (int)figures["hours"]));
        Assert.Equal((2, 1), ((int)figures["duplicates"], (int)figures["rows_left_out"]));
        Assert.Equal(3, (int)figures["gaps"][1]["hours"]);
        Assert.Equal(4 * 300, (double)figures["mean_day"], 6);
    }

    [Fact]
    public void Two_directions_must_be_chosen_between_or_added_up()
    {
        string file = Table(
            "time,way,count", Hours(Monday, 7).SelectMany(t => new[] { Invariant($"{t:s},N,10"), Invariant($"{t:s},S,30") }));

        Import(file).IsRefused("counts.csv:3", "--where", "--sum");
        Assert.Equal(720, (double)Figures(file, "--where", "way=s")["mean_day"], 6);
        Assert.Equal(960, (double)Figures(file, "--sum")["mean_day"], 6);
    }

    [Fact]
    public void Hours_numbered_to_24_are_read_by_their_ends()
    {
        string file = Table("Datum;Stunde;Kfz", Hours(Monday, 7).Select(t => Invariant($"{t:dd.MM.yyyy};{t.Hour + 1};{t.Hour}")));

        Assert.Equal(Enumerable.Range(0, 24), Figures(file)["profile"].AsArray().Select(count => (int)Math.Round((double)count)));
    }

    [Fact]
    public void What_is_ambiguous_or_absent_names_its_flag()
    {
        string file = Table("date,Flow in,Flow out", Hours(Monday, 2).Select(t => Invariant($"{t:dd/MM/yyyy HH:mm},5,6")));
        string[] named = ["--column", "count=Flow out"], dated = [.. named, "--dates", "day_first"];

        Import(file).IsRefused("--column count=HEADING");
        Import(file, named).IsRefused("counts.csv:2", "--dates day_first or --dates month_first");
        Import(file, "--column", "count=Flow ou").IsRefused("Did you mean 'Flow out'?");
        Import(file, "--column", "cars=Flow out").IsRefused("date, time, count");
        Import(file, [.. dated, "--year", "2020"]).IsRefused("2023");
        Assert.Equal(144, (double)Figures(file, dated)["mean_day"], 6);
    }

    [Fact]
    public void Out_holds_what_is_printed_and_replaces_neither_the_data_nor_a_scenario()
    {
        string file = Week();

        Assert.Empty(Import(file, "--out", At("days.yaml")).Exits(0).Out);
        Assert.Equal(Import(file).Out.ReplaceLineEndings("\n"), File.ReadAllText(At("days.yaml")));
        Import(file, "--out", file).IsRefused("being imported");
        Import(file, "--out", At("scenario.yaml")).IsRefused("whole scenario");
    }

    [Fact]
    public void Mangled_counts_never_crash() => AssertSurvivesMangling("counts.csv", File.ReadAllText(Week()));

    [Theory]
    [InlineData("england-m1/large3.csv", 2014, 8760, 46_433.4 / 24, 5222)]
    [InlineData("minnesota-i94/Metro_Interstate_Traffic_Volume.csv", 2017, 8713, 3376.6, 6873)]
    public void Published_counts_give_their_known_figures(string file, int year, int hours, double meanHour, double designHour)
    {
        JsonNode figures = Figures(Repository.Shared($"data/{file}"));

        Assert.Equal((year, hours), ((int)figures["year"], (int)figures["hours"]));
        Assert.Equal(meanHour, (double)figures["mean_hour"], 0.05);
        Assert.Equal(designHour, (double)figures["design_hour"]["vehicles"]);
    }

    private static DateTime[] Hours(DateTime from, int days) =>
        [.. Enumerable.Range(0, 24 * days).Select(hour => from.AddHours(hour))];

    private string Week() => Table("date_time,count", Hours(Monday, 7).Select(t => Invariant($"{t:s},{t.Hour + 5}")));

    private string Table(string header, IEnumerable<string> rows) => Write("counts.csv", string.Join('\n', rows.Prepend(header)));
}
