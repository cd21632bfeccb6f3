using System.Globalization;
using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>The same counts and charges in the layouts that counters and chargers write.</summary>
[Trait("Tier", "Slow")]
public sealed class ImportLayoutTests : Workspace
{
    private static readonly DateTime Monday = new(2025, 3, 3);

    public static TheoryData<string, string> RowsOfHours => new()
    {
        { "Datum;Stunde;Kfz", "{0:yyMMdd};{2:00};{3}" },
        { "Date,Time,Count", "{0:ddMMyy},{1},{3}" },
        { "Date,Time,Count", "{0:yy/MM/dd},{1:00}:00,{3}" },
        { "Date,Time,Count", "{0:ddMMyyyy},{0:Hmm},{3}" },
        { "Year,Month,Day,Hour,Volume", "{0:yyyy},{0:%M},{0:%d},{1},{3}" },
        { "Date (UTC),Date (local),Count", "2020-01-01 00:00,{0:yyyy-MM-dd HH:mm},{3}" },
        { "Date,Hour,AM/PM,HGV count,All motor vehicles", "{0:yyyy-MM-dd},{0:%h},{0:tt},1,{3}" },
        { "", "{0:yyyy-MM-dd HH:mm},{3}" },
        { "", "{0:yyyy-MM-dd},{1:00}:00,{3}" },
    };

    [Theory]
    [MemberData(nameof(RowsOfHours))]
    public void Counts_by_the_hour_are_read_in_any_layout(string header, string row) => AssertIsTheFortnight(Counts(
        header,
        Enumerable.Range(0, 14 * 24).Select(i => Format(row, Monday.AddHours(i), i % 24, (i % 24) + 1, Vehicles(i % 24)))));

    [Theory]
    [InlineData("{0:00}:00")]
    [InlineData("{1:00}:00")]
    [InlineData("{0}")]
    [InlineData("H{1:00}")]
    [InlineData("hour_{0}")]
    [InlineData("{0}-{1}")]
    [InlineData("{0}00")]
    [InlineData("{2:h tt}")]
    [InlineData("{2:h:mm}-{3:h:mmtt}")]
    [InlineData("P{0}x", "--hours-across", "C:Z")]
    public void Counts_with_a_day_to_a_row_are_read_under_any_headings(string heading, params string[] flags)
    {
        IEnumerable<int> hours = Enumerable.Range(0, 24);
        string headings =
            string.Join(',', hours.Select(h => Format(heading, h, h + 1, Monday.AddHours(h), Monday.AddHours(h + 1))));
        AssertIsTheFortnight(Counts(
            $"Counter 7\nSite,Date,{headings},Total volume",
            Enumerable.Range(0, 14)
                .Select(d => $"7,{Monday.AddDays(d):yyyy-MM-dd},{string.Join(',', hours.Select(Vehicles))},3000"),
            flags));
    }

    [Theory]
    [InlineData(48, 1)]
    [InlineData(96, 0)]
    public void Numbered_parts_of_hours_across_are_all_read(int periods, int first)
    {
        IEnumerable<int> all = Enumerable.Range(0, periods);
        string cells = string.Join(',', all.Select(i => Format("{0}", Vehicles(i * 24 / periods) * 24.0 / periods)));
        AssertIsTheFortnight(Counts(
            $"Date,{string.Join(',', all.Select(i => $"V{first + i:00}"))}",
            Enumerable.Range(0, 14).Select(d => $"{Monday.AddDays(d):yyyy-MM-dd},{cells}")));
    }

    [Fact]
    public void A_sum_leaves_out_the_rows_of_totals() => AssertIsTheFortnight(Counts(
        "Date,Direction,Count",
        Enumerable.Range(0, 14 * 24).SelectMany(i => new[] { ("N", 0.2), ("S", 0.8), ("Both", 1) }.Select(
            way => Format("{0:yyyy-MM-dd HH:mm},{1},{2:0}", Monday.AddHours(i), way.Item1, way.Item2 * Vehicles(i % 24)))),
        "--sum"));

    [Theory]
    [InlineData(99999, "times a busy hour's traffic is counted in 24 hours")]
    [InlineData(0, "No vehicle is counted on 1 day")]
    public void A_code_for_no_value_brings_a_warning_until_it_is_named(int code, string warning)
    {
        string[] rows = [.. Enumerable.Range(0, 30 * 24).Select(i => $"{Monday.AddHours(i):s},{(i / 24 == 9 ? code : 100)}")];
        Assert.Contains(warning, Counts("Date,Count", rows).Error);
        Assert.Equal(2400, (double)Counts("Date,Count", rows, "--missing", $"{code}").Json["mean_day"], 1e-6);
    }

    [Theory]
    [InlineData("Start,Charge end time,Unplug time,kWh", "2025-05-13 08:10,2025-05-13 08:20,2025-05-13 08:50,35")]
    [InlineData("Charge duration (min),Plugged in time (min),Energy cost,Consumption", "10,40,21,35")]
    [InlineData("Idle duration (min),Session length (min),Price per kWh,Energy", "5,40,0.59,35")]
    [InlineData("Date,Connected time,Duration (h),Energy (K Wh)", "2025-05-13,18:10,0.66666666667,35")]
    [InlineData("duration_ms,Meter start (Wh),Meter stop (Wh)", "2400000,1180000,1215000")]
    public void The_stay_and_the_energy_are_told_from_their_neighbours(string header, string row)
    {
        JsonNode json = Charges($"{header}\n{row}\n").Exits(0).Json;
        Assert.Equal((40, 35), (Math.Round((double)json["minutes"], 6), Math.Round((double)json["energy_kwh"], 6)));
    }

    [Fact]
    public void Numbered_periods_are_not_taken_for_times() => Counts(
        "Date,Time,Count", Enumerable.Range(0, 96 * 3).Select(i => $"2025-03-0{1 + (i / 96)},{1 + (i % 96)},5"))
        .IsRefused("no readable date and time");

    [Fact]
    public void A_count_flagged_as_lost_is_a_gap()
    {
        Run run = Counts(
            "Datum;Stunde;KFZ_R1;K_KFZ_R1",
            Enumerable.Range(0, 72).Select(i => $"25030{3 + (i / 24)};{1 + (i % 24)};{(i == 30 ? "0;a" : "100;-")}"));
        Assert.Equal((71, 2400.0), ((int)run.Json["hours"], Math.Round((double)run.Json["mean_day"], 6)));
    }

    [Theory]
    [InlineData("1h05", 65)]
    [InlineData("1h 5m 30s", 65.5)]
    [InlineData("1 hour, 5 minutes", 65)]
    [InlineData("1 Std. 5 Min.", 65)]
    [InlineData("1小时5分钟", 65)]
    [InlineData("0d 1h 5m", 65)]
    [InlineData("PT1H5M", 65)]
    [InlineData("P0DT1H5M30S", 65.5)]
    [InlineData("0.01:05:00", 65)]
    [InlineData("0 days 01:05:00.000", 65)]
    [InlineData("1,5 h", 90)]
    [InlineData("3900 s", 65)]
    [InlineData("1:05", 65)]
    [InlineData("27:30", 27.5)]
    public void A_stay_may_state_its_units(string cell, double minutes) =>
        Assert.Equal(minutes, (double)Charges($"Start;Duration\n2025-05-05 08:10;{cell}\n").Exits(0).Json["minutes"], 1e-9);

    [Fact]
    public void A_stay_that_cannot_be_read_is_called_so() =>
        Charges("Start,Duration\n2025-05-05 08:10,2 moons\n2025-05-05 09:10,long\n").IsRefused("no readable length");

    [Fact]
    public void A_cell_s_unit_comes_before_the_heading_s()
    {
        JsonNode json = Charges("Minutes;Energy (kWh);Max power\n30;31500 Wh;0,15 MW\n30;20,5;50 kW\n").Exits(0).Json;
        Assert.Equal((26, 100), ((double)json["energy_kwh"], (double)json["peak_kw"]));
    }

    [Theory]
    [InlineData("Start,Minutes\n2025-05-05 08:10,30\nearly,30\n,30\n", "log.csv:3: The start cannot be read in 2 rows")]
    [InlineData("Start (UTC),Minutes\n2025-05-05 08:10,30\n", "The time is in UTC")]
    [InlineData("Start,Minutes\n1746432600,30\n", "The time is in UTC")]
    [InlineData("Minutes,Energy (kWh)\n30,31500\n", "a typical session has 31500 kWh")]
    [InlineData("Charging time (min),Idle time (min)\n30,10\n", "may leave out 'Idle time (min)'")]
    public void What_may_be_misread_brings_a_warning(string log, string warning) =>
        Assert.Contains(warning, Charges(log).Exits(0).Error);

    [Fact]
    public void An_end_in_UTC_is_set_against_the_start_in_UTC()
    {
        JsonNode json = Charges("Start (UTC),End (UTC),Start (local)\n2025-01-14 16:05,2025-01-14 16:35,2025-01-14 08:05\n").Json;
        Assert.Equal((30, 1), ((double)json["minutes"], (double)json["profile"][8]));
    }

    [Fact]
    public void Flags_pick_the_cells_and_the_header()
    {
        const string Sheet = "Minutes,,Minutes\n10,,30\n10,,50\n10,,\n";
        Assert.Equal(40, (double)Charges(Sheet, "--cells", "C:C").Exits(0).Json["minutes"]);
        Assert.Equal(
            50, (double)Charges(Sheet, "--header", "2", "--cells", "C1:C3", "--column", "duration=column C").Json["minutes"]);
        Charges(Sheet, "--cells", "C").IsRefused("--cells C: cells is 'C'");
    }

    [Theory]
    [InlineData("60000,20,120000", "")]
    [InlineData("60 kWh,200 Wh/km,0.12 MW", "")]
    [InlineData("60,3.1,120", "too low for kWh in 100 km")]
    public void A_catalogue_s_units_are_tested_by_size(string cells, string refusal)
    {
        Run run = Layby("import", "vehicles", Write("ev.csv", $"Model,Battery,Consumption,DC power\nAlpha,{cells}\n"), "--json");
        if (refusal.Length > 0)
        {
            run.IsRefused(refusal);
            return;
        }

        JsonNode car = run.Exits(0).Json["vehicles"][0];
        Assert.Equal(
            (60, 20, 120), ((double)car["battery_kwh"], Math.Round((double)car["kwh_per_100km"], 9), (double)car["max_kw"]));
    }

    private static int Vehicles(int hour) => 10 * (hour + 1);

    private static string Format(string form, params object[] values) =>
        string.Format(CultureInfo.InvariantCulture, form, values);

    private static void AssertIsTheFortnight(Run run)
    {
        JsonNode json = run.Exits(0).Json;
        Assert.Equal((2025, 14 * 24), ((int)json["year"], (int)json["hours"]));
        Assert.Equal(Enumerable.Range(0, 24).Select(Vehicles), json["profile"].AsArray().Select(n => (int)Math.Round((double)n)));
        Assert.Equal("2025-01-01 00:00", (string)json["gaps"][0]["from"]);
        Assert.Equal((Monday - new DateTime(2025, 1, 1)).TotalHours, (double)json["gaps"][0]["hours"]);
    }

    private Run Counts(string header, IEnumerable<string> rows, params string[] flags) =>
        Layby(["import", "counts", Write("counts.csv", $"{header}\n{string.Join('\n', rows)}\n"), "--json", .. flags]);

    private Run Charges(string log, params string[] flags) =>
        Layby(["import", "charges", Write("log.csv", log), "--json", .. flags]);
}
