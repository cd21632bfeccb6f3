using Layby.Numerics;
using Layby.Tests;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>How an evaluation's time and memory grow with the scenario.</summary>
internal static class Scaling
{
    public static void Run()
    {
        Table("Ten times the size", "What grows", "From", "To", "Time", "Memory");
        Compare("OD pairs", Corridor(400, 20, 11, longestKm: 400), Corridor(400, 20, 34, longestKm: 400));
        Compare("Road and sites, the same pairs", Corridor(400, 20, 11, longestKm: 400),
            Stretched(Corridor(400, 20, 11, longestKm: 400)));
        Compare("Road, sites and pairs", Corridor(1000, 40, 21, longestKm: 300), Corridor(10_000, 400, 181, longestKm: 300));
    }

    private static Scenario Corridor(double km, int sites, int interchanges, double longestKm)
    {
        Scenario scenario = RandomScenario.Corridor(2, sites, km, evTrips: 1, interchanges);
        Dictionary<string, double> posts = scenario.Road.Interchanges.ToDictionary(gate => gate.Id, gate => gate.Km);
        OdPair[] od = [.. scenario.Demand.Od.Where(pair => Math.Abs(posts[pair.Origin] - posts[pair.Destination]) <= longestKm)];
        return scenario with { Demand = scenario.Demand with { Od = od, Scale = 30 * km / od.Sum(pair => pair.Trips) } };
    }

    /// <summary>
    /// Every trip is ten times as long, and so stops many more times; there are fewer, so that sites are as busy.
    /// </summary>
    private static Scenario Stretched(Scenario scenario) => scenario with
    {
        Road = scenario.Road with
        {
            Interchanges = [.. scenario.Road.Interchanges.Select(gate => gate with { Km = 10 * gate.Km })],
        },
        Sites =
        [
            .. Enumerable.Range(0, 10)
                .SelectMany(i => scenario.Sites.Select(site => site with { Id = $"{site.Id}.{i}", Km = site.Km + (400 * i) })),
        ],
        Demand = scenario.Demand with { Scale = scenario.Demand.Scale / 2 },
    };

    private static void Compare(string what, Scenario small, Scenario large)
    {
        (Action Job, long Bytes)[] prepared = [Prepare(small), Prepare(large)];
        double[] seconds = Timing.Least(prepared[0].Job, prepared[1].Job);
        static string Size(Scenario scenario) => $"{scenario.Demand.Od.Count:N0} pairs, {scenario.Sites.Count} sites";
        Row(what, Size(small), Size(large), $"× {seconds[1] / seconds[0]:0.0}",
            $"× {(double)prepared[1].Bytes / prepared[0].Bytes:0.0}");
    }

    /// <summary>The memory is what the model and its working space hold once they have been used.</summary>
    private static (Action, long) Prepare(Scenario scenario)
    {
        IReadOnlyList<SitePlan> plan = new Planner(scenario)
            .FindPlan(new SearchOptions { Solver = Solver.Erlang, TimeLimit = TimeSpan.Zero }).Plan;
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Action job = EngineSpeed.Evaluation(scenario, plan, Hardware.Widest);
        job();
        return (job, GC.GetTotalMemory(forceFullCollection: true) - before);
    }
}
