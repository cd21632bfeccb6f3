using System.Text.RegularExpressions;
using Layby.Files;
using Layby.Tests;

// The samples stand here exactly as a user would write them, without the test's cancellation token.
#pragma warning disable xUnit1051

namespace Layby.Cli.Tests;

/// <summary>The code of docs/library.md. This project sees none of the library's internals.</summary>
public sealed partial class LibraryPageTests : Workspace
{
    [Fact]
    public void Every_sample_on_the_page_stands_in_this_file()
    {
        static string Flatten(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));
        string here = Flatten(File.ReadAllText(Repository.PathTo("tests/Layby.Cli.Tests/LibraryPageTests.cs")));

        // The first block holds only the usings.
        Match[] samples = [.. Sample().Matches(File.ReadAllText(Repository.PathTo("docs/library.md"))).Skip(1)];

        Assert.NotEmpty(samples);
        Assert.All(samples, sample => Assert.Contains(Flatten(sample.Groups[1].Value), here));
    }

    [Fact]
    public void Load_a_scenario_and_find_a_plan()
    {
        string folder = Out;
        Layby("init", folder).Exits(0);

        Scenario scenario = ScenarioFile.Load(folder, ["limits.budget=1500000"]);
        var planner = new Planner(scenario);
        Result best = planner.FindPlan();

        foreach (SitePlan site in best.Plan)
        {
            Console.WriteLine($"{site.Site}: {site.Fixed} fixed, {site.Mobile} mobile");
        }

        PlanFile.Save(Path.Combine(folder, "plan.csv"), best.Plan);
        ResultFile.Save(Path.Combine(folder, "result.json"), best);

        Assert.True(best.Feasible);
        Assert.InRange(best.Investment, 1, 1_500_000);
        Assert.Equal(best.Plan, PlanFile.Load(Path.Combine(folder, "plan.csv"), scenario));
    }

    [Fact]
    public void Build_a_scenario_and_judge_a_plan()
    {
        var scenario = new Scenario
        {
            Road = new Road { Interchanges = [new("West", 0), new("East", 150)] },
            Sites = [new Site("Orchard") { Km = 60 }],
            Demand = new Demand { Od = [new("West", "East", 1200)], Profile = [.. Enumerable.Repeat(1.0, 24)], EvShare = 0.1 },
            Vehicles = [new VehicleClass("car") { BatteryKwh = 60, KwhPer100Km = 20, Soc = new(Mean: 0.3, Sd: 0) }],
            Charging = new Charging { Minutes = 20 },
            Fixed = new FixedCharger { Kw = 150, Price = 60_000, LifeYears = 10, UpkeepPerDay = 10 },
            Costs = new CostRates { TimePerHour = 15, AnxietyPerHour = 20, Failure = 200, DiscountRate = 0.04 },
        };
        Result result = new Planner(scenario).Evaluate([new SitePlan("Orchard", Fixed: 4)]);
        Console.WriteLine($"{result.Sessions:F0} sessions a day, after {result.MeanWaitMin:F1} min of waiting");

        // Each of the 120 EVs must charge once, and four chargers at a load of 5/3 turn hardly any away.
        Assert.Equal(120, result.Sessions, 0.01);
        Assert.Equal(240_000, result.Investment);
    }

    [Fact]
    public void Check_a_plan_vehicle_by_vehicle()
    {
        var planner = new Planner(ScenarioFile.Load(Folder));
        Result best = planner.FindPlan();

        Result simulated = planner.Evaluate(best.Plan, new EvaluationOptions { Engine = Engine.Events, Days = 200, Seed = 7 });
        Interval wait = simulated.Intervals!["mean_wait_min"];
        Console.WriteLine($"The mean wait is {wait.Low:F2} to {wait.High:F2} min");

        Result verified = planner.Verify(best);
        string[] disagreements = [.. verified.Verification!.Disagreements.Select(found => found.Message)];

        Assert.InRange(best.MeanWaitMin, wait.Low - 0.1, wait.High + 0.1);
        Assert.Empty(disagreements);
    }

    [Fact]
    public void Follow_a_search()
    {
        var planner = new Planner(ScenarioFile.Load(Folder));

        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var progress = new Progress<SearchProgress>(p => Console.WriteLine($"{p.Evaluations} plans: {p.BestCostPerDay:F0}"));
        Result best = planner.FindPlan(new SearchOptions { Seed = 7, Threads = 2 }, progress, patience.Token);

        Assert.Equal((7, StopReason.NoImprovement), (best.Search.Seed, best.Search.Stopped));
    }

    [Fact]
    public void Bad_input()
    {
        string folder = Folder;

        List<string> problems = [];
        try
        {
            ScenarioFile.Load(folder, ["demand.ev_share=15"]);
        }
        catch (InputException input)
        {
            problems.AddRange(input.Faults.Select(fault => $"{fault.Key}: {fault.Cause} {fault.Remedy}"));
        }

        Assert.StartsWith("demand.ev_share: ", Assert.Single(problems));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Sample();
}
