using Layby.Files.Counts;
using Layby.Files.Keys;
using Layby.Tests;

namespace Layby.Files.Tests;

[Trait("Tier", "Slow")]
public sealed class CountedDemandTests : Folder
{
    [Fact]
    public void Three_interchanges_give_the_only_trips_that_fit()
    {
        // 1000 × 40 + 600 × 60 = 76,000 vehicle-km. A mean of 60.8 km makes that 1250 trips, so 350 run through.
        Counted("km,direction,count\n20,increasing,1000\n70,increasing,600\n", 60.8,
            "[{id: A, km: 0}, {id: B, km: 40}, {id: C, km: 100}]");

        Assert.Equal(
            [("A", "B", 650), ("A", "C", 350), ("B", "C", 250)],
            Load().Demand.Od.Select(pair => (pair.Origin, pair.Destination, Math.Round(pair.Trips, 6))));
        AssertOnly(Warnings(), "counts.csv:2", "the other has no traffic");
    }

    [Fact]
    public void On_a_level_road_the_same_share_leaves_at_every_interchange()
    {
        double[] posts = [.. Enumerable.Range(0, 41).Select(i => 10.0 * i)];
        OdEstimate estimate = new(posts, [new TrafficCount(200) { Count = 2000 }], 50);

        // Length is geometric, and 400,000 vehicle-km make 8000 trips each way: 1000 at the start, and 7000 / 39 at the others.
        double[] trips = [.. estimate.Pairs.Where(pair => pair is { From: 5, To: > 5 and < 20 }).Select(pair => pair.Trips)];
        Assert.Equal(14, trips.Length);
        Assert.All(trips.Zip(trips.Skip(1)), pair => Assert.Equal(1 - (7.0 / 39), pair.Second / pair.First, 9));
    }

    [Fact]
    public void Long_trips_take_their_share_of_the_lasting_flow_and_none_of_a_town_s_peak()
    {
        double[] posts = [.. Enumerable.Range(0, 41).Select(i => 10.0 * i)];
        TrafficCount[] counts =
            [.. posts[..^1].Select(km => new TrafficCount(km + 5) { Count = km is >= 200 and < 220 ? 9000 : 2000 })];

        OdEstimate estimate = new(posts, new bool[posts.Length], counts, 30, new LongTrips(200, 0.3));

        var longPairs = estimate.Pairs.Skip(estimate.ShortPairs.Count).Where(pair => pair.From < pair.To).ToArray();
        Assert.All(counts, count => Assert.Equal(count.Count.Value, estimate.Passing(count), 1.0));
        Assert.All([5, 20, 35], k =>
            Assert.Equal(300, longPairs.Where(pair => pair.From <= k && k < pair.To).Sum(pair => pair.Trips), 1.0));
        Assert.Equal(
            200, longPairs.Sum(pair => pair.Trips * 10 * (pair.To - pair.From)) / longPairs.Sum(pair => pair.Trips), 1.0);
        Assert.Equal(30, estimate.MeanTripKm, 0.1);
    }

    [Fact]
    public void With_the_road_beyond_the_mean_is_that_of_whole_trips()
    {
        // On a level road that goes on, 1 in 500 km of the traffic leaves in each km, though the road is only 100 km long.
        double[] posts = [.. Enumerable.Range(0, 11).Select(i => 10.0 * i)];
        bool[] goesOn = [.. posts.Select(km => km is 0 or 100)];

        OdEstimate estimate = new(posts, goesOn, [new TrafficCount(50) { Count = 2000 }], 500, null);

        Assert.Equal(1000 * Math.Pow(1 - (10 / 500.0), 9), estimate.Pairs.Single(pair => pair is { From: 0, To: 10 }).Trips, 1.0);
    }

    [Fact]
    public void Any_counts_are_reproduced_with_the_mean_length_asked_for()
    {
        Random random = new(5);
        foreach (int size in new[] { 3, 5, 8, 13, 40, 300 })
        {
            (double Km, int Up, int Down)[] counts =
            [
                .. Enumerable.Range(0, size)
                    .Select(i => ((40 * i) + (30 * random.NextDouble()), random.Next(8000, 12000), random.Next(4000, 6000))),
            ];
            Counted("km,direction,count\n" + string.Concat(counts.Select(c =>
                FormattableString.Invariant($"{c.Km},increasing,{c.Up}\n{c.Km},decreasing,{c.Down}\n"))), 30);

            Scenario scenario = Load();

            var trips = Trips(scenario);
            Assert.Equal(30, trips.Sum(t => t.Count * Math.Abs(t.To - t.From)) / trips.Sum(t => t.Count), 0.01);
            Assert.All(counts, c => Assert.Equal(c.Up, Passing(trips, c.Km, up: true), 0.5));
            Assert.All(counts, c => Assert.Equal(c.Down, Passing(trips, c.Km, up: false), 0.5));
        }
    }

    [Fact]
    public void A_count_of_both_ways_gives_what_one_way_leaves_or_else_half()
    {
        Counted("km,direction,count\n10,,1000\n90,both,900\n90,decreasing,300\n", 30);

        var trips = Trips(Load());

        Assert.Equal([500, 500, 600, 300], new[] { (10, true), (10, false), (90, true), (90, false) }
            .Select(at => Math.Round(Passing(trips, at.Item1, at.Item2), 3)));
    }

    [Fact]
    public void Counts_that_disagree_between_two_interchanges_bring_a_warning()
    {
        Counted("km,count\n20,1000\n70,600\n", 100, "[{id: A, km: 0}, {id: B, km: 100}]");

        AssertOnly(Warnings(), "counts.csv:3", "is 600 against an estimate of 800");
        Assert.Equal(1.0 / 3, ScenarioFile.Read(Root).CountFit.WorstError, 9);
    }

    [Fact]
    public void A_mean_longer_than_the_road_brings_a_warning()
    {
        Counted("km,count\n0,1000\n100,1000\n", 250);

        Assert.Contains("The longest possible is 100 km", Assert.Single(Warnings()).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("km,count\n0,1000\n100,-1\n", "counts.csv:3", "add missing: -1")]
    [InlineData("km,count\n0,1000\n100,many\n", "counts.csv:3", "count is 'many'")]
    [InlineData("km,count\n0,1000\n100000,5\n", "counts.csv:3", "in km?")]
    [InlineData("km,AADT\n0,1000\n", "counts.csv:", "columns: {count: HEADING}")]
    [InlineData("km,count\n0,0\n100,0\n", "counts.csv:", "No traffic is counted")]
    [InlineData("km,count,direction\n0,5,north\n", "counts.csv:2", "direction is 'north'")]
    public void One_mistake_gives_one_fault(string table, string where, string words)
    {
        Counted(table, 30);

        AssertOnly(Faults(), where, words);
    }

    [Theory]
    [InlineData("demand.mean_trip_km=null", "mean_trip_km is missing")]
    [InlineData("demand.mean_trip_km=0", "above 0")]
    [InlineData("demand.mean_trip_km=far", "is 'far'")]
    [InlineData("demand.counts=absent.csv", "does not exist")]
    [InlineData("demand.od=[{origin: A, destination: B, trips: 1}]", "both od and counts")]
    public void One_wrong_key_gives_one_fault(string setting, string words)
    {
        Counted("km,count\n0,1000\n100,900\n", 30);

        Assert.Contains(words, Assert.Single(Faults(setting)).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Codes_and_marks_for_no_value_are_translated()
    {
        Counted("km,way,count\n0,N,800\n0,S,700\n50,gesamt,-1.0\n100,gesamt,1000\n", 30);

        LoadedScenario loaded = ScenarioFile.Read(Root, [
            "demand.counts={file: counts.csv, columns: {direction: way}, missing: -1, " +
            "values: {direction: {n: increasing, s: decreasing, gesamt: both}}}"]);

        Assert.Equal([800, 700, 1000], loaded.CountFit.Counts.Select(count => Math.Round(count.Estimate, 3)));
        AssertOnly(loaded.Warnings, "counts.csv:4", "no value are left out, at km 50");
    }

    [Fact]
    public void A_mark_for_no_value_may_be_stored_as_a_number()
    {
        Counted("", 30);
        Write("counts.json", """[{"km": 0, "count": 800}, {"km": 50, "count": -1}, {"km": 100, "count": 900}]""");

        AssertOnly(Warnings("demand.counts={file: counts.json, missing: -1}"), "counts.json:1", "left out, at km 50");
    }

    [Fact]
    public void The_manuals_Austrian_scenario_reproduces_the_counts()
    {
        foreach (string file in Directory.GetFiles(Repository.Shared("data/austria")))
        {
            Write(Path.GetFileName(file), File.ReadAllBytes(file));
        }

        Write("scenario.yaml", File.ReadAllText(Repository.PathTo("docs/data.md")).Split("```yaml\n")
            .Single(block => block.StartsWith("name: A1", StringComparison.Ordinal)).Split("```")[0]);

        LoadedScenario loaded = ScenarioFile.Read(Root);

        var trips = Trips(loaded.Scenario);
        Assert.Equal(20, loaded.Scenario.Sites.Count);
        Assert.Equal((65, 5), (loaded.CountFit.Counts.Count, loaded.CountFit.LeftOut));
        Assert.Equal(57_192, Passing(trips, 174.29, up: true), 1.0);
        Assert.All(loaded.CountFit.Counts, c =>
            Assert.Equal(1, Passing(trips, c.Counter.Km, c.Counter.Direction == Direction.Increasing) / c.Count, 0.001));
    }

    private static (double From, double To, double Count)[] Trips(Scenario scenario)
    {
        Dictionary<string, double> km = scenario.Road.Interchanges.ToDictionary(i => i.Id, i => i.Km);
        return [.. scenario.Demand.Od.Select(pair => (km[pair.Origin], km[pair.Destination], pair.Trips))];
    }

    private static double Passing((double From, double To, double Count)[] trips, double km, bool up) =>
        trips.Where(t => up ? t.From <= km && km <= t.To && t.From < t.To : t.To <= km && km <= t.From && t.To < t.From)
            .Sum(t => t.Count);

    private void Counted(string table, double meanTripKm, string interchanges = null)
    {
        Write("counts.csv", table);
        Write("scenario.yaml", (interchanges is null ? "" : $"road: {{interchanges: {interchanges}}}\n")
            + Yaml[Yaml.IndexOf("sites:", StringComparison.Ordinal)..]);
        Edit("od:\n    - {origin: A, destination: C, trips: 240}", FormattableString.Invariant(
            $"counts: counts.csv\n  mean_trip_km: {meanTripKm}"));
    }
}
