using Layby.Files;

namespace Layby.Cli.Lifetime;

/// <summary>Has an idle core compile the fluid model, by evaluating a tiny road, while the files are being read.</summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["plan" or "evaluate" or "serve", ..])
        {
            // As a task, so that running out of memory here does not end the process.
            _ = Task.Factory.StartNew(Evaluate, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private static void Evaluate()
    {
        Scenario scenario = new()
        {
            Road = new Road { Interchanges = [new("a", 0), new("b", 400)] },
            Sites = [new("x") { Km = 100 }, new("y") { Km = 150 }, new("z") { Km = 300 }],
            Demand = new Demand { Od = [new("a", "b", 100)], Profile = [1, 2], EvShare = 1 },
            Vehicles = [new("car") { BatteryKwh = 60, KwhPer100Km = 20, Soc = new(0.6, 0.1) }],
            Charging = new Charging { Minutes = 20 },
            Fixed = new FixedCharger { Kw = 150, Price = 1, LifeYears = 1, UpkeepPerDay = 1 },
            Costs = new CostRates { TimePerHour = 1, AnxietyPerHour = 1, Failure = 1, DiscountRate = 0 },
            Method = new Method { StepMin = 60 },
        };
        Result result = new Planner(scenario).Evaluate([new("x", 2), new("y", 2), new("z", 2)], new() { Threads = 1 });
        _ = ResultFile.ToJson(result);
    }
}
