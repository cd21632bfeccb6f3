using Layby.Numerics;

namespace Layby.Events;

/// <summary>One site over all blocks, and the figures that follow.</summary>
internal sealed class SiteSample
{
    private readonly List<(SiteCounts Counts, double Days)> _blocks = [];
    private readonly SiteProfile _profile = new();

    public WaitHistogram Waits => WaitHistogram.Pool(_profile.HourlyWaits);

    /// <param name="log">The site's block.</param>
    /// <param name="days">The days' worth of traffic in that block.</param>
    public void Add(SiteLog log, double days)
    {
        log.Counts.HourlyGridKwh = log.Profile.HourlyKwh(SiteCounts.ChargerKw(log.Counts));
        _blocks.Add((log.Counts, days));
        _profile.Add(log.Profile);
    }

    /// <summary>The figures of a site, or of all together, from its counts in each block.</summary>
    public static (string Name, Estimate? Figure)[] Service(
        IReadOnlyList<(HourCounts Counts, double Days)> blocks, bool limited) =>
    [
        ("sessions", Estimate.Ratio(blocks, b => b.Counts.Sessions, b => b.Days)),
        ("turned_away", Estimate.Ratio(blocks, b => b.Counts.Refused, b => b.Days)),
        ("mean_wait_min", Estimate.Ratio(blocks, b => b.Counts.WaitedMin, b => b.Counts.Sessions)),
        ("over_15_min_share", Estimate.Ratio(blocks, b => b.Counts.Over15Min, b => b.Counts.Sessions, most: 1)),
        ("over_limit_share", limited ? Estimate.Ratio(blocks, b => b.Counts.OverLimit, b => b.Counts.Sessions, most: 1) : null),
    ];

    public Estimate RefusedShare() => Share(null, c => c.Refused, c => c.Arrivals);

    /// <param name="id">The site's id.</param>
    /// <param name="limited">Whether there is a waiting standard.</param>
    /// <param name="chargerKw">The rated power of the strongest fixed charger.</param>
    /// <param name="days">The days simulated.</param>
    public SiteResult Result(string id, bool limited, double chargerKw, int days)
    {
        double worth = _blocks.Sum(block => block.Days);
        double Sum(Func<SiteCounts, double> figure) => _blocks.Sum(block => figure(block.Counts));
        double Daily(Func<SiteCounts, double> figure) => Per(Sum(figure), worth);
        HourCounts[] hours =
            [.. Enumerable.Range(0, Day.Hours)
                .Select(h => _blocks.Aggregate(default(HourCounts), (sum, b) => sum.Plus(b.Counts.Hours[h])))];
        HourCounts day = hours.Aggregate((sum, hour) => sum.Plus(hour));
        WaitHistogram waits = Waits;
        return new SiteResult
        {
            Id = id,
            Sessions = Per(day.Sessions, worth),
            TurnedAway = Per(day.Refused, worth),
            PeakTurnedAwayShare = _profile.PeakRefusedShare(),
            MeanWaitMin = Per(day.WaitedMin, day.Sessions),
            P95WaitMin = waits.Percentile(0.95, day.Sessions),
            Over15MinShare = Per(day.Over15Min, day.Sessions),
            OverLimitShare = limited ? Per(day.OverLimit, day.Sessions) : null,
            EnergyKwh = Daily(c => c.EnergyKwh),
            MobileKwh = Daily(c => c.MobileKwh),
            PeakKw = _profile.PeakKw(Math.Min(chargerKw, SiteCounts.ChargerKw([.. _blocks.Select(b => b.Counts)]))) / days,
            MobileHours = Daily(c => c.MobileMin) / 60,
            CallOuts = Daily(c => c.CallOuts),
            HourlyArrivals = [.. hours.Select(hour => Per(hour.Arrivals, worth))],
            HourlySessions = [.. hours.Select(hour => Per(hour.Sessions, worth))],
            HourlyGridKwh = [.. hours.Select((_, h) => Daily(c => c.HourlyGridKwh[h]))],
            ShareOver = (hour, minutes) => hour is int h
                ? Per(_profile.HourlyWaits[h].Over(minutes), hours[h].Sessions)
                : Per(waits.Over(minutes), day.Sessions),
            HourlyWaitMin = [.. hours.Select(hour => Per(hour.WaitedMin, hour.Sessions))],
            HourlyP95WaitMin = [.. hours.Select((hour, h) => _profile.HourlyWaits[h].Percentile(0.95, hour.Sessions))],
            HourlyOver15MinShare = [.. hours.Select(hour => Per(hour.Over15Min, hour.Sessions))],
            HourlyOverLimitShare = limited ? [.. hours.Select(hour => Per(hour.OverLimit, hour.Sessions))] : null,
            Intervals = Estimate.Intervals(Service([.. _blocks.Select(b => (b.Counts.WholeDay, b.Days))], limited)),
        };
    }

    /// <summary>Adds the figures that only some sites have, wherever the fluid engine's result has them.</summary>
    public SiteResult WithExtras(SiteResult result, SiteResult fluid)
    {
        double worth = _blocks.Sum(block => block.Days);
        return result with
        {
            Revenue = fluid.Revenue is null ? null : Per(_blocks.Sum(block => block.Counts.Revenue), worth),
            HourlyMobileWorking =
                fluid.HourlyMobileWorking is null
                    ? null
                    : [.. _profile.MobileWorking.Hourly().Select(units => Per(units, worth))],
        };
    }

    /// <summary>
    /// The figures that limits bound, each at the low end of its interval: a limit that these break is surely broken.
    /// </summary>
    public SiteResult AtBest(SiteResult result) => result with
    {
        PeakTurnedAwayShare = Enumerable.Range(0, Day.Hours).Max(hour => Share(hour, c => c.Refused, c => c.Arrivals).Low),
        OverLimitShare = Share(null, c => c.OverLimit, c => c.Sessions).Low,
        HourlyOverLimitShare =
            [.. Enumerable.Range(0, Day.Hours).Select(hour => Share(hour, c => c.OverLimit, c => c.Sessions).Low)],
    };

    private static double Per(double total, double count) => count > 0 ? total / count : 0;

    private Estimate Share(int? hour, Func<HourCounts, double> part, Func<HourCounts, double> whole) =>
        Estimate.Ratio([.. _blocks.Select(b => hour is int h ? b.Counts.Hours[h] : b.Counts.WholeDay)], part, whole, most: 1);
}
