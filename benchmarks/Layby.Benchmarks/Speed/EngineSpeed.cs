using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Layby.Domain.Plans;
using Layby.Evaluation;
using Layby.Evaluation.Results;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>The time that one evaluation takes, by engine and by hardware.</summary>
internal static class EngineSpeed
{
    /// <summary>One evaluation from cold on one thread, with every figure of the result.</summary>
    public static Action Evaluation(Scenario scenario, IReadOnlyList<SitePlan> plan, SimdWidth width)
    {
        (PreparedYear year, Allocation allocation) = (new PreparedYear(scenario, width), PlanRows.Read(scenario, plan));
        return () => _ = new SolvedYear(year, allocation, 1, default).Fluid;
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
            (Result events, seconds) = Timing.Once(
                () => planner.Evaluate(plan, new() { Engine = Engine.Events, Days = days, Threads = 1 }));
            error = (events.Intervals!["mean_wait_min"].High / events.MeanWaitMin) - 1;
        }

        Table("One evaluation, one thread", "Fluid, ms", "Events, seconds", "Days", "Its interval on mean wait", "Ratio at ±1 %");
        Row($"{1000 * fluid:0}", $"{seconds:0.0}", $"{days:N0}", $"±{100 * error:0.00} %",
            $"{seconds * Math.Pow(error / 0.01, 2) / fluid:0}");
    }

    public static void EventsAgainstSimPy()
    {
        const int Chargers = 6, Days = 20_000, SimPyDays = 500;
        SingleSite site = new(
            [.. Enumerable.Range(0, 24).Select(hour => 2 + (16 * Math.Exp(-Math.Pow((hour - 15) / 4.0, 2))))], 6, 20, 0.45);
        EvaluationOptions options = new() { Engine = Engine.Events, Days = Days, Threads = 1 };
        double perDay = Timing.Least(() => site.Evaluate(Chargers, options))[0] / Days, cars = site.HourlyArrivals.Sum();
        Table("One site, one thread", "Simulator", "Nanoseconds a car", "Mean wait, min", "Ratio");
        Row("Simulation", $"{1e9 * perDay / cars:N0}", $"{site.Evaluate(Chargers, options).Site.MeanWaitMin:0.00}", "1");
        double[] inputs = [SimPyDays, Chargers, site.WaitingBays, site.ChargeMin, site.Cv, .. site.HourlyArrivals];
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "one_site.py"),
            .. inputs.Select(x => x.ToString(CultureInfo.InvariantCulture)),
        ];
        string[] pythons = ["python3", "/usr/bin/python3"];
        Row(pythons.Select(python => Output(python, arguments))
            .FirstOrDefault(output => output is not null) is [double seconds, double waitMin]
            ? ["SimPy", $"{1e9 * seconds / SimPyDays / cars:N0}", $"{waitMin:0.00}", $"{seconds / SimPyDays / perDay:0}"]
            : ["SimPy", "skipped: install Python and SimPy (Debian's python3-simpy3)", "", ""]);
    }

    public static void VectorsAndThreads(Scenario scenario)
    {
        Planner planner = new(scenario);
        IReadOnlyList<SitePlan> plan = GoodPlan(planner);
        SimdWidth[] widths = [.. Enum.GetValues<SimdWidth>().Where(width => width <= Hardware.Widest)];
        double[] seconds = Timing.Least(
            [
                .. widths.Select(width => Solving(scenario, plan, width)),
                .. widths.Select(width => Evaluation(scenario, plan, width)),
            ]);
        Table(
            "One evaluation by vector width", "Bits", "Equilibrium, ms", "Against scalar", "Whole result, ms", "Against scalar");
        foreach ((int i, SimdWidth width) in widths.Index())
        {
            (double solved, double whole) = (seconds[i], seconds[widths.Length + i]);
            Row(
                width == SimdWidth.Scalar ? "scalar" : $"{64 * (int)width}", $"{1000 * solved:0}", $"{seconds[0] / solved:0.0}",
                $"{1000 * whole:0}", $"{seconds[widths.Length] / whole:0.0}");
        }

        Table("Two threads against one", "Work", "One thread, seconds", "Two", "Ratio", "Same result");
        (string Name, Func<int, Result> Work)[] works =
        [
            ("A search", threads => planner.FindPlan(new() { Threads = threads })),
            ("A simulation", threads => planner.Evaluate(plan, new() { Engine = Engine.Events, Days = 2000, Threads = threads })),
        ];
        foreach ((string name, Func<int, Result> work) in works)
        {
            double[] totals = new double[2];
            double[] taken = Timing.Least(() => totals[0] = work(1).CostPerDay.Total, () => totals[1] = work(2).CostPerDay.Total);
            Row(name, $"{taken[0]:0.0}", $"{taken[1]:0.0}", $"{taken[0] / taken[1]:0.00}", totals[0] == totals[1] ? "yes" : "no");
        }

        // The most that two cores of this machine give.
        string example = Tool.Example("observed");
        string[] alone =
            ["evaluate", example, "--plan", $"{example}/built.csv", "--engine", "events", "--days", "2000", "--threads", "1"];
        void Processes(int count) =>
            Task.WaitAll(Enumerable.Range(0, count).Select(_ => Task.Run(() => Tool.Today.Run(null, alone))));
        double[] apart = Timing.Least(() => Processes(1), () => Processes(2));
        Row("Two unrelated processes", $"{2 * apart[0]:0.0}", $"{apart[1]:0.0}", $"{2 * apart[0] / apart[1]:0.00}", "");
    }

    /// <summary>A full evaluation as a search makes it, with no percentiles of the waits.</summary>
    private static Action Solving(Scenario scenario, IReadOnlyList<SitePlan> plan, SimdWidth width)
    {
        (PreparedYear year, Allocation allocation) = (new PreparedYear(scenario, width), PlanRows.Read(scenario, plan));
        SolverAccuracy accuracy = SolverAccuracy.Full(year) with { Waits = false };
        return () => Array.ForEach(
            year.Parts,
            part => year.Days[part.Day].DaySolver.Solve(part.Part, allocation.On(part.Day), accuracy, null, 1, default));
    }

    private static IReadOnlyList<SitePlan> GoodPlan(Planner planner) =>
        planner.FindPlan(new SearchOptions { Effort = 0.05 }).Plan;

    private static double[]? Output(string program, string[] arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? [.. output.Split(' ').Select(x => double.Parse(x, CultureInfo.InvariantCulture))]
                : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
