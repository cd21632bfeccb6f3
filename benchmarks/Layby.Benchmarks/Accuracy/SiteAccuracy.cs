using Layby.Evaluation;
using Layby.Tests;
using MathNet.Numerics.Statistics;

namespace Layby.Benchmarks;

/// <summary>Errors at a single site.</summary>
internal static class SiteAccuracy
{
    private const double Cars = 2e6;

    public static void Run(int seed, int count)
    {
        var cases = SiteCases.Reference(Path.Combine(AppContext.BaseDirectory, "site-queues.json"));
        SingleSiteResult[] replayed = [.. cases.Select((c, i) => Simulate(c.Site, c.Chargers, seed + i))];
        Markdown.Table("Single sites", "Comparison", "Sites", "Mean wait, median", "Mean wait, worst", "Turned away, worst",
            "Over 15 min, worst");
        Row("Events against the reference", [.. cases.Select((c, i) => SiteAnswer.Of(replayed[i]).Errors(c.Truth))]);
        Row("Fluid against the reference",
            [.. cases.Select(c => SiteAnswer.Of(c.Site.Evaluate(c.Chargers, new())).Errors(c.Truth))]);

        Trial[] trials = [.. Enumerable.Range(100_000 * seed, count).Select(i => Trial.Of(i, site => site))];
        void Among(string name, Func<Trial, bool> test) => Row(name, [.. trials.Where(test).Select(trial => trial.Errors)]);
        Among("Fluid against events, random sites", _ => true);
        Among("of which 1 to 3 chargers", t => t.Fluid.Chargers <= 3);
        Among("of which 20 chargers or more", t => t.Fluid.Chargers >= 20);
        Among("of which cv under 0.4", t => t.Site.Cv < 0.4);
        Among("of which cv over 0.8", t => t.Site.Cv > 0.8);
        void Beyond(string name, Func<SingleSite, SingleSite> vary) =>
            Row(name, [.. Enumerable.Range(100_000 * seed, count / 10).Select(i => Trial.Of(i, vary).Errors)]);
        Beyond("Beyond that range: cv 0", site => site with { Cv = 0 });
        Beyond("cv 1.5", site => site with { Cv = 1.5 });
        Beyond("twice the arrivals", site => site with { HourlyArrivals = [.. site.HourlyArrivals.Select(cars => 2 * cars)] });

        int held = cases.Where((c, i) => replayed[i].Site.Intervals!["mean_wait_min"] is var wait
            && c.Truth.MeanWaitMin >= wait.Low && c.Truth.MeanWaitMin <= wait.High).Count();
        Console.WriteLine(
            $"\nThe simulation's 95 % interval holds the reference mean wait in {held} of {cases.Length} cases.");
        if (count == 0)
        {
            return;
        }

        double[] tail = [.. trials.Select(
            t => Math.Abs(t.Fluid.Site.P95WaitMin - t.Events.Site.P95WaitMin) / Math.Max(5, t.Events.Site.P95WaitMin))];
        Console.Write("95th percentile, as a share of itself or of 5 min: ");
        Console.WriteLine($"median {Markdown.Percent(tail.Median())}, worst {Markdown.Percent(tail.Max())}.");
        double[] hourly = [.. trials.Select(t =>
            t.Fluid.Site.HourlyOver15MinShare.Zip(t.Events.Site.HourlyOver15MinShare).Max(h => Math.Abs(h.First - h.Second)))];
        Console.WriteLine(
            $"Share over 15 min, in each site's worst-matched hour: median {hourly.Median():0.000}, worst {hourly.Max():0.000}.");
        Console.WriteLine($"Worst on mean wait: {trials.MaxBy(t => t.Errors.Wait)}");
        Console.WriteLine($"Worst on the share over 15 min: {trials.MaxBy(t => t.Errors.Over15Min)}");
    }

    private static SingleSiteResult Simulate(SingleSite site, int chargers, int seed) =>
        site.Evaluate(chargers,
            new EvaluationOptions { Engine = Engine.Events, Days = (int)(Cars / site.HourlyArrivals.Sum()), Seed = seed });

    private static void Row(string name, (double Wait, double TurnedAway, double Over15Min)[] errors)
    {
        if (errors.Length > 0)
        {
            Markdown.Row(
                name, $"{errors.Length}", Markdown.Percent(errors.Select(e => e.Wait).Median()),
                Markdown.Percent(errors.Max(e => e.Wait)),
                $"{errors.Max(e => e.TurnedAway):0.000}", $"{errors.Max(e => e.Over15Min):0.000}");
        }
    }

    private sealed record Trial(SingleSite Site, SingleSiteResult Fluid, SingleSiteResult Events)
    {
        public (double Wait, double TurnedAway, double Over15Min) Errors => SiteAnswer.Of(Fluid).Errors(SiteAnswer.Of(Events));

        public static Trial Of(int seed, Func<SingleSite, SingleSite> vary)
        {
            (SingleSite site, int chargers) = SiteCases.Random(seed);
            site = vary(site);
            return new Trial(site, site.Evaluate(chargers, new()), Simulate(site, chargers, seed));
        }

        public override string ToString() =>
            $"{Fluid.Chargers} chargers, {Site.WaitingBays} bays, {Site.ChargeMin:0} min, cv {Site.Cv:0.00}, peak load "
            + $"{Site.HourlyArrivals.Max() * Site.ChargeMin / 60 / Fluid.Chargers:0.00}; "
            + $"mean wait {Fluid.Site.MeanWaitMin:0.00} against {Events.Site.MeanWaitMin:0.00}, "
            + $"over 15 min {Fluid.Site.Over15MinShare:0.000} against {Events.Site.Over15MinShare:0.000}.";
    }
}
