using System.Text.Json.Nodes;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>The files in tests/cases/files, each laid out as some publisher or program does.</summary>
[Trait("Tier", "Slow")]
public sealed class FileCaseTests : Workspace
{
    [Theory]
    [InlineData("gmns-crs", "road.km", 180, "")]
    [InlineData("gmns-nan", "road.km", 180, "")]
    [InlineData("gmns-ranges", "road.km", 180.2, "link.csv:4: The road model takes 16 to 300 km/h")]
    [InlineData("gmns-uses", "road.km", 240, "link.csv:4: This link is left out")]
    [InlineData("headerless-first-row", "sites.count", 3, "")]
    [InlineData("json-records-under-a-key", "sites.count", 2, "")]
    [InlineData("many-dates-added-up", "trips.all", 1800, "mean over 3 dates under 'date'")]
    [InlineData("matrix-transposed", "trips.need_charge", 75, "the rows are read as destinations")]
    [InlineData("omx-big-endian", "trips.all", 2100, "")]
    [InlineData("omx-dim", "trips.need_charge", 75, "")]
    [InlineData("omx-na", "trips.all", 2100, "NA = 9999 marks 2 cells")]
    [InlineData("parquet-called-encoding", "trips.all", 1801, "")]
    [InlineData("postmiles-restart-by-county", "road.interchanges", 6, "csv:5: The km posts start again here, where 'County'")]
    [InlineData("side-by-side-tables", "road.interchanges", 3, "")]
    [InlineData("side-by-side-tables", "sites.count", 2, "")]
    [InlineData("tntp", "road.links", 4, "lengths are read in km")]
    [InlineData("tntp", "trips.all", 2100, "lengths are read in km")]
    [InlineData("zone-ids-read-as-nodes", "trips.need_charge", 84, "")]
    public void Check_gives_the_right_figure(string name, string field, double expected, string warning)
    {
        Run run = Layby("check", Case(name), "--json").Exits(0);

        Assert.Equal(expected, Field(run.Json, field), field.EndsWith("charge", StringComparison.Ordinal) ? 0.5 : 1e-6);
        AssertWarns(run, warning);
    }

    [Theory]
    [InlineData("counts", "bast-hourly/zst.csv", "mean_day", 9300, "--column", "count=KFZ_R1")]
    [InlineData("counts", "bast-hourly/zst.csv", "year", 2025, "--column", "count=KFZ_R1")]
    [InlineData("counts", "bast-hourly/zst.csv", "profile.7", 600, "--column", "count=KFZ_R1")]
    [InlineData("counts", "bast-hourly/zst.csv", "mean_day", 7440, "--column", "count=KFZ_R2")]
    [InlineData("counts", "bast-hourly/zst.csv", "mean_day", 16740, "--column", "count=KFZ_R1", "--column", "count=KFZ_R2")]
    [InlineData("counts", "bast-hourly/zst.csv", "mean_day", 16740, "--column", "count=KFZ_R1+KFZ_R2")]
    [InlineData("counts", "counts-hhmm/counts.csv", "hours", 48)]
    [InlineData("counts", "counts-hhmm/counts.csv", "mean_day", 7440)]
    [InlineData("counts", "day-per-row-counts/counts.csv", "hours", 168)]
    [InlineData("counts", "day-per-row-counts/counts.csv", "mean_day", 1860)]
    [InlineData("charges", "charge-time-taken-for-stay/log.csv", "minutes", 40)]
    [InlineData("charges", "charge-time-taken-for-stay/log.csv", "profile.11", 1)]
    [InlineData("charges", "charge-time-taken-for-stay/log.csv", "minutes", 25, "--column", "duration=Charging time (min)")]
    [InlineData("charges", "charges-duration/units.csv", "minutes", 40)]
    [InlineData("charges", "charges-duration/days.csv", "minutes", 40)]
    [InlineData("charges", "energy-with-unit-in-cell/log.csv", "energy_kwh", 32)]
    [InlineData("charges", "gmt-times-and-unused-column/log.csv", "profile.8", 2)]
    [InlineData("charges", "gmt-times-and-unused-column/log.csv", "minutes", 30)]
    [InlineData(
        "charges", "headerless-first-row/log.csv", "minutes", 35, "--column", "start=column 1", "--column", "duration=column 2")]
    [InlineData("charges", "start-unread-no-warning/log.csv", "profile.17", 2)]
    [InlineData("vehicles", "open-ev-data-new/acme.json", "vehicles.0.battery_kwh", 70, "--classes", "1")]
    [InlineData("vehicles", "open-ev-data-new/acme.json", "vehicles.0.kwh_per_100km", 15.5, "--classes", "1")]
    [InlineData("vehicles", "open-ev-data-new/vehicles.json", "vehicles.0.battery_kwh", 70, "--classes", "1")]
    [InlineData("vehicles", "open-ev-data-new/vehicles.json", "vehicles.0.kwh_per_100km", 15.5, "--classes", "1")]
    [InlineData("vehicles", "vehicle-units/per-mile.csv", "vehicles.0.kwh_per_100km", 20)]
    [InlineData("vehicles", "vehicle-units/wh-per-mile.csv", "vehicles.0.kwh_per_100km", 20)]
    [InlineData("vehicles", "vehicle-units/wh-per-km.csv", "vehicles.0.kwh_per_100km", 40)]
    [InlineData("vehicles", "vehicle-units/wh.csv", "vehicles.0.battery_kwh", 60)]
    public void An_import_gives_the_right_figure(
        string kind, string file, string field, double expected, params string[] flags) =>
        Assert.Equal(expected, Field(Layby(["import", kind, Case(file), "--json", .. flags]).Exits(0).Json, field), 0.01);

    [Fact]
    public void Columns_of_flags_are_not_offered_as_counts() =>
        Layby("import", "counts", Case("bast-hourly/zst.csv")).IsRefused("Any of 'KFZ_R1', 'KFZ_R2' could be");

    [Fact]
    public void An_error_on_every_row_is_given_once() => Layby("check", Case("same-fault-on-every-row"))
        .IsRefused("sites.csv:2: direction is 'NB'. This occurs 300 times (lines 2, 3,", "values: {direction:", "1 error");

    [Fact]
    public void A_formula_with_no_result_is_refused() =>
        Layby("check", Case("xlsx-uncomputed-formula")).IsRefused("od.xlsx:4: The formula '=D2'", "save it");

    [Fact]
    public void The_schema_needs_a_road_only_without_counts()
    {
        Layby("check", Case("schema-road-required")).Exits(0);
        JsonNode schema = Layby("schema").Json;

        Assert.DoesNotContain("road", schema["required"].AsArray().Select(name => (string)name));
        Assert.True(JsonNode.DeepEquals(
            JsonNode.Parse("""[{"required": ["road"]}, {"properties": {"demand": {"required": ["counts"]}}}]"""),
            schema["anyOf"]));
    }

    [Fact]
    public void Check_counts_the_rows_that_it_leaves_out()
    {
        Write("od.csv", "day,origin,destination,trips\nMon,A,B,5\nTue,A,B,7\nMon,Total,,5\n");
        string[] args = ["check", Folder, "--set", "demand.od={file: od.csv, where: {day: Mon}}"];

        Assert.Contains(
            "od.csv 1 row left out by the filter on 'day' (line 3). 1 row left out as totals (line 4).", Layby(args).Words);
        Assert.Equal(2, Layby([.. args, "--json"]).Json["file_notes"].AsArray().Count);
    }

    private static string Case(string name) => Repository.PathTo($"tests/cases/files/{name}");

    private static double Field(JsonNode json, string path) =>
        (double)path.Split('.').Aggregate(json, (node, step) => int.TryParse(step, out int i) ? node[i] : node[step]);

    private static void AssertWarns(Run run, string warning)
    {
        Assert.Contains(warning, run.Error);
        Assert.Equal(warning.Length == 0, run.Error.Length == 0);
    }
}
