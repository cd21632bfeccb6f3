using System.Globalization;

namespace Layby.Evaluation.Verdicts;

/// <summary>Finds where the fluid model is outside the simulation's interval by more than a tolerance.</summary>
internal static class EngineComparison
{
    public const double CostShare = 0.03;
    public const string Warning =
        "The simulation disagrees with the fluid model. It makes fewer assumptions, so use its figures.";

    private const double WaitShare = 0.1, LeastWaitMin = 0.1, TailShare = 0.03, TurnedAwayShare = 0.01;

    // One site among many is noisier than the whole, and a wait there of a few seconds more changes no decision.
    private const double LeastSiteWaitMin = 0.5;

    public static Disagreement[] Between(Result fluid, Result events)
    {
        List<Disagreement> found = [];
        void Compare(string figure, string? site, string what, double expected, double seen, Interval? interval, double tolerance)
        {
            if (interval is not null && (expected < interval.Low - tolerance || expected > interval.High + tolerance))
            {
                double unit = figure.EndsWith("share", StringComparison.Ordinal) ? 100 : 1;
                string Shown(double value) =>
                    (unit * value).ToString(Math.Abs(unit * value) < 100 ? "0.0#" : "N0", CultureInfo.InvariantCulture);
                string message = $"{what} is {Shown(seen)} in the simulation ({Shown(interval.Low)} to {Shown(interval.High)}), "
                    + $"against {Shown(expected)} in the fluid model.";
                found.Add(new Disagreement { Figure = figure, Site = site, Fluid = expected, Events = seen, Message = message });
            }
        }

        void Whole(string figure, string what, Func<Result, double> value, double tolerance) =>
            Compare(figure, null, what, value(fluid), value(events), events.Intervals?[figure], tolerance);

        Whole("cost_per_day.total", "The total cost a day", r => r.CostPerDay.Total, CostShare * events.CostPerDay.Size);
        Whole("mean_wait_min", "The mean wait in minutes", r => r.MeanWaitMin,
            Math.Max(LeastWaitMin, WaitShare * events.MeanWaitMin));
        Whole("over_15_min_share", "The percentage who wait over 15 min", r => r.Over15MinShare, TailShare);
        Whole("turned_away", "The number turned away a day", r => r.TurnedAway,
            Math.Max(0.01, TurnedAwayShare * (events.Sessions + events.TurnedAway)));

        // A site with hardly any cars has no useful interval.
        foreach ((SiteResult expected, SiteResult seen) in fluid.Sites.Zip(events.Sites)
            .Where(s => s.Second.Sessions * events.Days >= 1000))
        {
            Compare(
                "mean_wait_min", seen.Id, $"At {seen.Id} the mean wait in minutes", expected.MeanWaitMin, seen.MeanWaitMin,
                seen.Intervals?["mean_wait_min"], Math.Max(LeastSiteWaitMin, WaitShare * seen.MeanWaitMin));
        }

        return [.. found];
    }
}
