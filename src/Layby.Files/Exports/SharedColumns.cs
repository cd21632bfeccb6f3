using static Layby.Files.Exports.Formats;

namespace Layby.Files.Exports;

/// <summary>The figures that several sheets share, each with its unit.</summary>
internal sealed class SharedColumns(Scenario scenario)
{
    public static ColumnSource<SiteResult>[] SiteService { get; } =
    [
        new("Sessions (a day)", s => s.Sessions, Tenths) { Key = "sessions" },
        new("Turned away (a day)", s => s.TurnedAway, Tenths) { Key = "turned_away" },
        new("Full at peak (%)", s => s.PeakTurnedAwayShare, Share) { Key = "peak_turned_away_share" },
        new("Mean wait (min)", s => s.MeanWaitMin, Hundredths) { Key = "mean_wait_min" },
        new("95th percentile wait (min)", s => s.P95WaitMin, Tenths),
        new("Waiting over 15 min (%)", s => s.Over15MinShare, Share) { Key = "over_15_min_share" },
        new("Waiting over the limit (%)", s => s.OverLimitShare, Share) { Key = "over_limit_share" },
    ];

    public static ColumnSource<Result>[] Service { get; } =
    [
        new("EV trips (a day)", r => r.Trips.Ev, Tenths),
        new("Trips that need a charge (a day)", r => r.Trips.NeedCharge, Tenths) { Key = "trips.need_charge" },
        new("Completed trips (a day)", r => r.Trips.Completed, Tenths) { Key = "trips.completed" },
        new("Failed trips (a day)", r => r.Trips.Failed, Tenths) { Key = "trips.failed" },
        new("Unservable trips (a day)", r => r.Trips.Unservable, Tenths) { Key = "trips.unservable" },
        new("Sessions (a day)", r => r.Sessions, Tenths) { Key = "sessions" },
        new("Turned away (a day)", r => r.TurnedAway, Tenths) { Key = "turned_away" },
        new("Mean wait (min)", r => r.MeanWaitMin, Hundredths) { Key = "mean_wait_min" },
        new("95th percentile wait (min)", r => r.P95WaitMin, Tenths),
        new("Waiting over 15 min (%)", r => r.Over15MinShare, Share) { Key = "over_15_min_share" },
        new("Waiting over the limit (%)", r => r.OverLimitShare, Share) { Key = "over_limit_share" },
        new("Delay from queues on the road (vehicle-hours a day)", r => r.Road.SpillDelayHours, Tenths),
    ];

    public static ColumnSource<Result>[] CostTerms { get; } =
    [
        new("Capital", r => r.CostPerDay.Capital, Whole) { Key = "cost_per_day.capital" },
        new("Operation", r => r.CostPerDay.Operation, Whole) { Key = "cost_per_day.operation" },
        new("Drivers' time", r => r.CostPerDay.Time, Whole) { Key = "cost_per_day.time" },
        new("Range anxiety", r => r.CostPerDay.Anxiety, Whole) { Key = "cost_per_day.anxiety" },
        new("Failed or turned away", r => r.CostPerDay.Failure, Whole) { Key = "cost_per_day.failure" },
        new("Total", r => r.CostPerDay.Total, Whole) { Key = "cost_per_day.total" },
    ];

    public ColumnSource<Result> DailyCost => CostTerms[^1] with { Heading = Money("Total cost", "a day") };

    public ColumnSource<Result> YearlyCost => new(Money("Total cost", "a year"), r => r.CostPerYear, Whole);

    public ColumnSource<Result>[] Headline =>
    [
        new("Verdict", r => r.Verdict),
        new("Meets every limit", r => r.Feasible),
        new("Fixed chargers", r => r.Plan.Sum(site => site.Fixed), Whole),
        new("New fixed chargers", r => r.Plan.Zip(scenario.Sites, New).Sum(), Whole),
        new("Mobile units bought", r => r.Fleet?.Owned ?? 0, Whole),
        new("Mobile units rented", r => r.Fleet?.Rented ?? 0, Whole),
        new(Money("Investment"), r => r.Investment, Whole),
        DailyCost,
        YearlyCost,
        .. Service,
    ];

    public static int New(SitePlan plan, Site site) => Math.Max(0, plan.Fixed - site.Existing);

    /// <summary>As in "Total cost (EUR a day)". A scenario need not name its currency.</summary>
    public string Money(string label, string period = "") =>
        $"{scenario.Currency} {period}".Trim() is { Length: > 0 } unit ? $"{label} ({unit})" : label;
}
