using System.Text.Json.Nodes;
using Layby.Tests;

namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class ImportChargesTests() : Importing("charges")
{
    /// <summary>Stays of 20, 30 and 40 minutes, in a battery of 50 kWh.</summary>
    private const string Sound = """
        Start,End,Energy (kWh),Start SOC,End SOC
        2024-05-01 08:10,2024-05-01 08:30,20,0.2,0.6
        2024-05-01 08:50,2024-05-01 09:20,25,0.3,0.8
        2024-05-01 23:40,2024-05-02 00:20,30,0.4,1
        """;

    [Fact]
    public void The_handover_is_the_median_gap_at_a_full_site_and_is_assumed_where_the_log_has_no_chargers()
    {
        // Each of four chargers takes a car every 33 min, for 30 min. One at another site takes its next at once.
        static string Row(string site, int point, int minute) =>
            $"{site},{point},{new DateTime(2024, 5, 1).AddMinutes(minute):s},30";
        IEnumerable<string> rows =
            from turn in Enumerable.Range(0, 20)
            from point in Enumerable.Range(0, 5)
            select point < 4 ? Row("a", point, (33 * turn) + (8 * point)) : Row("b", 0, 30 * turn);

        Assert.Equal(
            3, Pasted(Write("log.csv", string.Join('\n', rows.Prepend("station,point,start,minutes")))).Charging.HandoverMin);
        Assert.Contains("handover_min: 2.6}  # The handover is assumed", Import(Write("log.csv", Sound)).Exits(0).Out);
    }

    [Fact]
    public void Fastned_s_log_gives_the_handover_that_was_measured_there() =>
        Assert.Equal(2.6, (double)Figures(Repository.Shared("cases/fastned/charges.csv"))["handover_min"], 0.15);

    [Theory]
    [InlineData(Sound)]
    [InlineData("""
        Arrival;Duration;Energy;SOC arrival;SOC departure;Departure
        01.05.2024 08:10;1200;20000;20 %;60 %;01.05.2024 08:30
        01.05.2024 08:50;1800;25000;30 %;80 %;01.05.2024 09:20
        01.05.2024 23:40;2400;30000;40 %;100 %;02.05.2024 00:20
        """)]
    [InlineData("""
        Date,Start,End,kWhDelivered,socStart,socEnd
        2024-05-01,08:10,08:30,20,20,60
        2024-05-01,08:50,09:20,25,30,80
        2024-05-01,23:40,00:20,30,40,100
        Total,,,75,,
        """)]
    [InlineData("""
        Start Date,Start Time,Charging Time (hh:mm:ss),Energy [Wh],Initial SOC (%),Final SOC (%)
        5/21/2024,8:10 AM,0:20:00,20000,20,60
        5/21/2024,8:50 AM,0:30:00,25000,30,80
        5/21/2024,11:40 PM,0:40:00,30000,40,100
        5/21/2024,11:55 PM,0:01:00,0,40,40
        """)]
    [InlineData("""
        Start,End,Energy (k Wh),Start SOC,End SOC
        45413.340278,45413.354167,20,20,60
        45413.368056,45413.388889,25,30,80
        45413.986111,45414.013889,30,40,100
        """)]
    public void Any_layout_and_units_give_the_same_keys(string log)
    {
        Scenario scenario = Pasted(Write("log.csv", log));

        VehicleClass car = Assert.Single(scenario.Vehicles);
        Assert.Equal((30, 0.333), (scenario.Charging.Minutes, scenario.Charging.Cv));
        Assert.Equal((50, 0.3, 0.1, 0.8), (car.BatteryKwh, car.Soc.Mean, car.Soc.Sd, car.TargetSoc));
        Assert.Equal((2, 1, 3), (scenario.Demand.Profile[8], scenario.Demand.Profile[23], scenario.Demand.Profile.Sum()));
    }

    [Fact]
    public void Outliers_are_listed_and_kept_unless_dropped()
    {
        string file = Write("log.csv", "minutes\n20\n25\n30\n35\n40\n300\n5000\n");

        JsonNode figures = Figures(file);

        Assert.Equal((75, 1), ((double)figures["minutes"], (int)figures["rows_left_out"]));
        Assert.Equal(7, (int)Assert.Single(figures["outliers"].AsArray())["line"]);
        Assert.Equal(30, (double)Figures(file, "--drop-outliers")["minutes"], 9);
    }

    [Fact]
    public void A_length_of_no_known_unit_is_asked_about()
    {
        string file = Write("log.csv", "duration\n0.25\n0.75\n");

        Import(file).IsRefused("--duration-unit");
        Assert.Equal(30, (double)Figures(file, "--duration-unit", "h")["minutes"], 9);
        Import(Write("other.csv", "a,b\n1,2\n")).IsRefused("--column duration=HEADING");
    }

    [Fact]
    public void Text_among_the_numbers_brings_a_warning() =>
        Assert.Contains("log.csv:2: energy is not a number", Import(Write("log.csv", "minutes,energy\n30,5 units\n")).Error);

    [Fact]
    public void Mangled_logs_never_crash() => AssertSurvivesMangling("log.csv", Sound);

    [Fact]
    public void The_EPFL_log_gives_its_known_figures()
    {
        string file = Repository.Shared("data/epfl-sessions/Session_data.xlsx");

        JsonNode figures = Figures(file);
        Scenario scenario = Pasted(file);

        Assert.Equal((1878, 32.2), ((int)figures["charges"], Math.Round((double)figures["energy_kwh"], 1)));
        Assert.Equal((32.9, 0.534), (scenario.Charging.Minutes, scenario.Charging.Cv));
        Assert.Equal((0.34, 0.79), (Math.Round(scenario.Vehicles[0].Soc.Mean, 2), Math.Round(scenario.Vehicles[0].TargetSoc, 2)));
    }
}
