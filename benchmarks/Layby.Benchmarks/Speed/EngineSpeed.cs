using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Layby.Equilibrium;
using Layby.Numerics;
using Layby.Results;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>The time that one evaluation takes, by engine and by hardware.</summary>
internal static class EngineSpeed
{
    /// <summary>One evaluation from cold on one thread, with every figure of the result.</summary>
    public static Action Evaluation(Scenario scenario, IReadOnlyList<SitePlan> plan, LaneWidth width)
    {
        (Year year, Allocation allocation) = (new Year(scenario, width), PlanRows.Read(scenario, plan));
        return () => _ = new YearResult(year, allocation, 1, default).Fluid;
    }

    public static void FluidAgainstEvents(Scenario scenario)
    {
        Planner planner = new(scenario);
        IReadOnlyList<SitePlan> plan = GoodPlan(planner);
        double fluid = Timing.Least(Evaluation(scenario, plan, Hardware.Widest))[0], error = 1, seconds = 0;
        int days = 0;
        for (int next = 400; error > 0.0105; next = (int)(days * Math.Pow(error / 0.01, 2)))
        {
            days = next;
            (Result events, seconds) = Timing.Once(() => planner.Evaluate(plan, new() { Engine = Engine.Events, Days = days, Threads = 1 }));
            error = (events.Intervals!["mean_wait_min"].High / events.MeanWaitMin) - 1;
        }

        Table("One evaluation, one thread", "Fluid, ms", "Events, seconds", "Days", "Its interval on mean wait", "Ratio at ±1 %");
        Row($"{1000 * fluid:0}", $"{seconds:0.0}", $"{days:N0}", $"±{100 * error:0.00} %", $"{seconds * Math.Pow(error / 0.01, 2) / fluid:0}");
    }

    public static void EventsAgainstSimPy()
    {
        const int Chargers = 6, Days = 20_000, SimPyDays = 500;
        LoneSite site = new([.. Enumerable.Range(0, 24).Select(hour => 2 + (16 * Math.Exp(-Math.Pow((hour - 15) / 4.0, 2))))], 6, 20, 0.45);
        EvaluationOptions options = new() { Engine = Engine.Events, Days = Days, Threads = 1 };
        double perDay = Timing.Least(() => site.Evaluate(Chargers, options))[0] / Days, cars = site.HourlyArrivals.Sum();
        Table("One site, one thread", "Simulator", "Nanoseconds a car", "Mean wait, min", "Ratio");
        Row("Events engine", $"{1e9 * perDay / cars:N0}", $"{site.Evaluate(Chargers, options).Site.MeanWaitMin:0.00}", "1");
        double[] inputs = [SimPyDays, Chargers, site.WaitingBays, site.ChargeMin, site.Cv, .. site.HourlyArrivals];
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "one_site.py"), .. inputs.Select(x => x.ToString(CultureInfo.InvariantCulture))];
        string[] pythons = ["python3", "/usr/bin/python3"];
        Row(pythons.Select(python => Output(python, arguments)).FirstOrDefault(output => output is not null) is [double seconds, double waitMin]
            ? ["SimPy", $"{1e9 * seconds / SimPyDays / cars:N0}", $"{waitMin:0.00}", $"{seconds / SimPyDays / perDay:0}"]
            : ["SimPy", "skipped: install Python and SimPy (Debian's python3-simpy3)", "", ""]);
    }

    public static void VectorsAndThreads(Scenario scenario)
    {
        Planner planner = new(scenario);
        IReadOnlyList<SitePlan> plan = GoodPlan(planner);
        LaneWidth[] widths = [.. Enum.GetValues<LaneWidth>().Where(width => width <= Hardware.Widest)];
        double[] seconds = Timing.Least([.. widths.Select(width => Evaluation(scenario, plan, width))]);
        Table("One evaluation by vector width", "Bits", "Milliseconds", "Against scalar");
        foreach ((LaneWidth width, double taken) in widths.Zip(seconds))
        {
            Row(width == LaneWidth.Scalar ? "scalar" : $"{64 * (int)width}", $"{1000 * taken:0}", $"{seconds[0] / taken:0.0}");
        }

        (Result one, double alone) = Timing.Once(() => planner.FindPlan(new SearchOptions { Threads = 1, Effort = 0.25 }));
        (Result two, double paired) = Timing.Once(() => planner.FindPlan(new SearchOptions { Threads = 2, Effort = 0.25 }));
        Table("A search by threads", "One thread, seconds", "Two threads", "Ratio", "Same plan");
        Row($"{alone:0.0}", $"{paired:0.0}", $"{alone / paired:0.00}", one.Plan.SequenceEqual(two.Plan) ? "yes" : "no");
    }

    private static IReadOnlyList<SitePlan> GoodPlan(Planner planner) => planner.FindPlan(new SearchOptions { Effort = 0.05 }).Plan;

    private static double[]? Output(string program, string[] arguments)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? [.. output.Split(' ').Select(x => double.Parse(x, CultureInfo.InvariantCulture))] : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
